import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The columns may be null, so earlier orders need no change and a process of the earlier shop can still write. */
export class AddIdempotencyKeys1798156800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE orders ADD COLUMN "idempotencyKey" text');
    await runner.query('ALTER TABLE orders ADD COLUMN "bodyHash" text');
    await runner.query('CREATE UNIQUE INDEX orders_by_idempotency_key ON orders ("customerId", "idempotencyKey")');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP INDEX orders_by_idempotency_key');
    await runner.query('ALTER TABLE orders DROP COLUMN "bodyHash"');
    await runner.query('ALTER TABLE orders DROP COLUMN "idempotencyKey"');
  }
}
