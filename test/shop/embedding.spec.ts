import { jest } from '@jest/globals';
import { DataSource } from 'typeorm';
import { Customer } from '../../src/customers/customer.entity.js';
import { OrdersService } from '../../src/orders/orders.service.js';
import { ProductsService } from '../../src/products/products.service.js';
import { describeShop } from '../support/shop-setups.js';
import { itemsOf, order, visit } from '../support/shop-visitor.js';
import type { Shop } from '../support/shop.js';

jest.setTimeout(120_000);

describeShop("embedding an order's products", (open) => {
  let shop: Shop;
  beforeAll(async () => (shop = await open()));
  afterEach(() => {
    jest.restoreAllMocks();
    expect(shop.logs.error).toEqual([]);
  });

  async function queriesFor(url: string, headers: Record<string, string>) {
    const logged = jest.spyOn(shop.app.get(DataSource).logger, 'logQuery').mockClear();
    const page = await visit(shop, headers).get(url);
    return { page, tables: logged.mock.calls.map(([sql]) => /FROM "(\w+)"/.exec(sql)[1]) };
  }

  it('happens only on request, and shows a withdrawn product as it is now', async () => {
    const [customer, staff] = [visit(shop, shop.customer), visit(shop, shop.staff)];
    const mugs = await order(customer, 'Enamel mug');
    await staff.submit(await staff.get(mugs._links.products[0].href), 'update', { priceCents: 9999, onSale: false });

    expect(Object.keys((await customer.follow(mugs, 'self'))._embedded)).toEqual(['customer']);
    expect(await customer.get(`${mugs._links.self.href}?embed=products`)).toMatchObject({
      lines: [{ priceCents: 1200 }],
      _embedded: { products: [{ priceCents: 9999, onSale: false }] },
    });
  });

  it("is JSON:API's include", async () => {
    const { json } = await shop.get('/orders/1?include=products', {
      ...shop.staff,
      accept: 'application/vnd.api+json',
    });
    const names = json.included.map(({ attributes }) => attributes.name);
    expect(names).toEqual(expect.arrayContaining(['House blend', 'Gooseneck kettle']));
  });

  it('names what can be embedded to one who asks for something else', async () => {
    const { status, json } = await shop.get('/orders?embed=lines', shop.staff);
    expect([status, json.errors]).toMatchObject([
      400,
      [{ parameter: 'embed', detail: expect.stringContaining('products') }],
    ]);
  });

  it('takes one query more, for 10 orders as for 300', async () => {
    const alice = await shop.app.get(DataSource).manager.findOneBy(Customer, { id: 1 });
    for (let index = 0; index < 300; index++) {
      const { id } = await shop.app
        .get(ProductsService)
        .create({ name: `Sample ${index}`, category: 'tea', priceCents: 1 });
      const lines = [id, 1].map((productId) => ({ productId, quantity: 1 }));
      await shop.app.get(OrdersService).place(alice, { address: 'Pier 4', lines }, undefined);
    }

    for (const headers of [shop.customer, shop.staff]) {
      const plain = await queriesFor('/orders?size=10', headers);
      expect(plain.tables.filter((table) => table !== 'orders')).toEqual(['tokens']);

      for (const size of [10, 300]) {
        const { page, tables } = await queriesFor(`/orders?size=${size}&embed=products`, headers);
        const ids = itemsOf(page).flatMap(({ _embedded }) => _embedded.products.map(({ id }) => id));
        expect(new Set(ids).size).toBe(size + 1);
        expect(tables).toEqual([...plain.tables, 'products']);
      }
    }
  });
});
