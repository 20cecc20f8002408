import { DataSource, MigrationExecutor } from 'typeorm';
import { Token } from '../auth/token.entity.js';
import { Customer } from '../customers/customer.entity.js';
import { Order } from '../orders/order.entity.js';
import { Product } from '../products/product.entity.js';
import type { Settings } from '../settings.js';
import { setDeadline } from './deadline.js';
import { CreateShop1767225600000 } from './migrations/1767225600000-create-shop.js';
import { AddIdempotencyKeys1798156800000 } from './migrations/1798156800000-add-idempotency-keys.js';
import { seed } from './seed.js';

export const ENTITIES = [Product, Customer, Order, Token];
const MIGRATIONS = [CreateShop1767225600000, AddIdempotencyKeys1798156800000];

/** Any number, as long as every process of the shop uses the same. */
const START_UP_LOCK = 31;

/** Gives a database that is ready for use: PostgreSQL, migrated, or else one in memory. */
export async function openDatabase({ databaseUrl: url, databaseTimeoutMs, production }: Settings): Promise<DataSource> {
  const database = new DataSource(
    url
      ? { type: 'postgres', url, entities: ENTITIES, migrations: MIGRATIONS, connectTimeoutMS: databaseTimeoutMs }
      : { type: 'sqljs', entities: ENTITIES, synchronize: true },
  );
  await database.initialize();

  await database.transaction(async (manager) => {
    if (url) {
      // Processes that start together take turns here. The lock ends with the transaction, also after a crash.
      await manager.query('SELECT pg_advisory_xact_lock($1)', [START_UP_LOCK]);
      await new MigrationExecutor(database, manager.queryRunner).executePendingMigrations();
    }
    if (url && production) return;
    for (const entity of ENTITIES) if (await manager.exists(entity)) return;
    await seed(manager);
  });
  // Only now, since a migration may take long, and so may the wait for another process's.
  if (url) setDeadline(database, databaseTimeoutMs);
  return database;
}
