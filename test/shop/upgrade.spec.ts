import { readFileSync } from 'node:fs';
import { DataSource } from 'typeorm';
import { DEMO_TOKENS, hashOf } from '../../src/auth/tokens.service.js';
import { CreateShop1767225600000 } from '../../src/database/migrations/1767225600000-create-shop.js';
import { AddIdempotencyKeys1798156800000 } from '../../src/database/migrations/1798156800000-add-idempotency-keys.js';
import { ENTITIES } from '../../src/database/open-database.js';
import { Order } from '../../src/orders/order.entity.js';
import { describeOnPostgres, emptyDatabase } from '../support/postgres.js';
import { errorsOf } from '../support/schemas.js';
import { itemsOf, visit } from '../support/shop-visitor.js';
import { openShop } from '../support/shop.js';

const AT = '2026-01-02T03:04:05.000Z';
const LINES = [{ productId: 1, name: 'Mug', quantity: 2, priceCents: 900 }];
const ORDER = { revision: 2, status: 'paid', totalCents: 1800, lines: LINES, address: 'Åsvägen 7', note: 'Ring' };

/** As version 1.0.0 wrote them. One customer has two orders, which the unique index must let stand. */
const ROWS = [
  `INSERT INTO products VALUES (1, 1, '${AT}', 'Mug', NULL, 'tableware', 900, true, NULL, NULL)`,
  `INSERT INTO customers VALUES (1, 1, '${AT}', 'Alice', 'alice@example.com', 'Pier 4')`,
  `INSERT INTO tokens VALUES ('customer:1', '${hashOf(DEMO_TOKENS.customer)}', 'customer', 1)`,
  ...[101, 102].map(
    (id) => `INSERT INTO orders VALUES
      (${id}, 2, '${AT}', 'paid', '${AT}', 1800, '${JSON.stringify(LINES)}', 'Åsvägen 7', 'Ring', NULL, '[]', 1)`,
  ),
];

describeOnPostgres('a PostgreSQL database of version 1.0.0', () => {
  it('opens whole, and takes an order once', async () => {
    const url = await emptyDatabase();
    const released = await new DataSource({
      type: 'postgres',
      url,
      migrations: [CreateShop1767225600000],
    }).initialize();
    await released.runMigrations();
    for (const row of ROWS) await released.query(row);
    await released.destroy();

    const shop = await openShop('express', { databaseUrl: url });
    const customer = visit(shop, shop.customer);
    const orders = await customer.get('/orders?embed=products');
    const _embedded = { customer: { name: 'Alice' }, products: [{ name: 'Mug' }] };
    expect(itemsOf(orders)).toMatchObject([102, 101].map((id) => ({ ...ORDER, id, placedAt: AT, _embedded })));

    const body = { address: 'Pier 4', lines: [{ productId: 1 }] };
    const place = () => customer.attempt(orders._links.create, body, { 'idempotency-key': 'first' });
    expect([(await place()).status, (await place()).status]).toEqual([201, 201]);
    expect((await customer.get('/orders')).total).toBe(3);
  });
});

describe('the tables of version 1.0.0, on sql.js', () => {
  it('keep their orders through the next migration', async () => {
    const database = await new DataSource({ type: 'sqljs', entities: ENTITIES }).initialize();
    try {
      // sql.js takes one statement at a time.
      const query = async (sql: string) => {
        for (const statement of sql.split(';')) if (statement.trim()) await database.query(statement);
      };
      await new CreateShop1767225600000().up({ query } as any);
      for (const row of ROWS) await query(row);

      await new AddIdempotencyKeys1798156800000().up(database.createQueryRunner());

      expect(await database.manager.find(Order, { relations: { customer: true }, order: { id: 'ASC' } })).toMatchObject(
        [101, 102].map((id) => ({ ...ORDER, id, idempotencyKey: null, customer: { name: 'Alice' } })),
      );
    } finally {
      await database.destroy();
    }
  });
});

describe('a client of version 1.0.0', () => {
  it('gets orders that its schema accepts, in every status', async () => {
    const schema = JSON.parse(readFileSync('src/frozen-schemas/1.0.0/schemas/order-collection.json', 'utf8'));
    const shop = await openShop('express');
    for (const role of ['customer', 'staff'])
      expect(errorsOf(schema, await visit(shop, shop[role]).get('/orders'))).toEqual([]);
  });
});
