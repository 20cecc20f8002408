import type { MigrationInterface, QueryRunner } from 'typeorm';

export class CreateShop1767225600000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE products (
        id serial PRIMARY KEY,
        revision integer NOT NULL,
        "updatedAt" text NOT NULL,
        name text NOT NULL,
        description text,
        category text NOT NULL,
        "priceCents" integer NOT NULL,
        "onSale" boolean NOT NULL,
        "imageType" text,
        "imageBase64" text
      );

      CREATE TABLE customers (
        id serial PRIMARY KEY,
        revision integer NOT NULL,
        "updatedAt" text NOT NULL,
        name text NOT NULL,
        email text NOT NULL,
        address text NOT NULL
      );

      CREATE TABLE orders (
        id serial PRIMARY KEY,
        revision integer NOT NULL,
        "updatedAt" text NOT NULL,
        status text NOT NULL,
        "placedAt" text NOT NULL,
        "totalCents" bigint NOT NULL,
        lines json NOT NULL,
        address text NOT NULL,
        note text,
        "trackingNumber" text,
        refunds json NOT NULL,
        "customerId" integer NOT NULL CONSTRAINT orders_customer REFERENCES customers
      );
      CREATE INDEX orders_by_customer ON orders ("customerId");
      CREATE INDEX orders_by_date ON orders ("placedAt");

      CREATE TABLE tokens (
        holder text PRIMARY KEY,
        hash text NOT NULL,
        role text NOT NULL,
        "customerId" integer CONSTRAINT tokens_customer REFERENCES customers ON DELETE CASCADE
      );
      CREATE UNIQUE INDEX tokens_hash ON tokens (hash);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE tokens, orders, customers, products');
  }
}
