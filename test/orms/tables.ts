import { emptyDatabase, query } from '../support/postgres.js';

/** The URL of a new database with the two tables, for an ORM that leaves tables to a migration tool. */
export async function databaseWithTables(): Promise<string> {
  const url = await emptyDatabase();
  await query(
    url,
    `CREATE TABLE "Author" (id serial PRIMARY KEY, name text NOT NULL, email text NOT NULL, "penName" text NOT NULL);
     CREATE TABLE "Book" (
       id serial PRIMARY KEY,
       title text NOT NULL,
       subtitle text,
       stock integer NOT NULL,
       revision integer NOT NULL DEFAULT 1,
       "authorId" integer NOT NULL REFERENCES "Author"
     )`,
  );
  return url;
}
