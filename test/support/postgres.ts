import { randomUUID } from 'node:crypto';
import pg from 'pg';

const serverUrl = process.env.TEST_DATABASE_URL;

/** Skips its tests, and says so, where there is no PostgreSQL to use. */
export function describeOnPostgres(name: string, tests: () => void): void {
  if (serverUrl) return describe(name, tests);
  process.stderr.write(`Skipped, because TEST_DATABASE_URL names no PostgreSQL server: ${name}\n`);
  describe.skip(name, tests);
}

export async function query(url: string, sql: string): Promise<any[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(sql)).rows;
  } finally {
    await client.end();
  }
}

const made: string[] = [];
afterAll(async () => {
  for (const name of made.splice(0)) await query(serverUrl, `DROP DATABASE ${name} WITH (FORCE)`);
}, 120_000);

/** The URL of a new, empty database, which is dropped when the test file ends. */
export async function emptyDatabase(): Promise<string> {
  const name = `halyard_${randomUUID().replaceAll('-', '')}`;
  await query(serverUrl, `CREATE DATABASE ${name}`);
  made.push(name);
  return Object.assign(new URL(serverUrl), { pathname: `/${name}` }).href;
}
