import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { interleaved, launch, printTable, spread, type Call } from './harness.js';
import { trackerSql } from './tracker/seed.js';

const DATA = [
  { name: 'roles and two relations', people: 50, projects: 20, hasLocks: false },
  { name: 'and a guard that asks about each issue', people: 50, projects: 20, hasLocks: true },
  { name: 'and a person and a project for each issue', people: 2000, projects: 2000, hasLocks: true },
];

const PAGES = [
  { count: 100, perTurn: 10, turns: 20 },
  { count: 1000, perTurn: 2, turns: 15 },
];

const pageOf = (count: number): Call => ({
  path: `/issues?count=${count}&embed=assignee,project`,
  headers: { authorization: 'Bearer token-1' },
});

async function run(url: string, sql: string): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

async function inNewDatabase<T>(serverUrl: string, work: (url: string) => Promise<T>): Promise<T> {
  const name = `halyard_${randomUUID().replaceAll('-', '')}`;
  await run(serverUrl, `CREATE DATABASE ${name}`);
  try {
    return await work(Object.assign(new URL(serverUrl), { pathname: `/${name}` }).href);
  } finally {
    await run(serverUrl, `DROP DATABASE ${name} WITH (FORCE)`);
  }
}

/** For each page, the cost and the bytes of plain Nest and of Halyard. */
async function round(
  platform: string,
  tracker: { url: string; hasLocks: boolean },
): Promise<{ costs: number[]; bytes: number[] }[]> {
  const servers = await Promise.all([launch(platform, 'plain', 0, tracker), launch(platform, 'halyard', 0, tracker)]);
  try {
    const pages = [];
    for (const { count, perTurn, turns } of PAGES) {
      const bytes = await Promise.all(servers.map((server) => server.send(pageOf(count))));
      pages.push({ bytes, costs: await interleaved(servers, pageOf(count), perTurn, turns) });
    }
    return pages;
  } finally {
    // A server whose database is dropped under it would fail.
    await Promise.all(servers.map((server) => server.stop()));
  }
}

export async function measurePermissions(platform: string, rounds: number): Promise<void> {
  const serverUrl = process.env.TEST_DATABASE_URL;
  if (!serverUrl)
    return console.log(`\nSkipped, because TEST_DATABASE_URL names no PostgreSQL server: permissions on ${platform}`);

  const rows = [['Page', 'Issues', 'By hand', 'Halyard, as a ratio', 'Bytes, as a ratio']];
  for (const { name, people, projects, hasLocks } of DATA) {
    await inNewDatabase(serverUrl, async (url) => {
      await run(url, trackerSql(people, projects));
      const results: Awaited<ReturnType<typeof round>>[] = [];
      while (results.length < rounds) results.push(await round(platform, { url, hasLocks }));
      PAGES.forEach(({ count }, page) => {
        const costs = results.map((result) => result[page].costs);
        const byHand = costs.map(([plain]) => plain);
        const ratios = costs.map(([plain, halyard]) => halyard / plain);
        const { bytes } = results[0][page];
        rows.push([
          name,
          count.toLocaleString('en'),
          `${spread(byHand, 0)} µs`,
          spread(ratios),
          (bytes[1] / bytes[0]).toFixed(2),
        ]);
      });
    });
  }
  printTable(`Server CPU per page of issues on ${platform}: median (range) of ${rounds} rounds`, rows);
}
