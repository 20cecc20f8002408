import { openShop, type Shop } from './shop.js';
import { describeOnPostgres, emptyDatabase } from './postgres.js';
import { platforms } from './start.js';

/** Runs the same tests on both platforms, and on both databases. Each call of `open` gives a freshly seeded shop. */
export function describeShop(name: string, tests: (open: () => Promise<Shop>) => void): void {
  for (const platform of platforms) describe(`${name}, on ${platform}`, () => tests(() => openShop(platform)));
  describeOnPostgres(`${name}, on PostgreSQL`, () =>
    tests(async () => openShop('express', { databaseUrl: await emptyDatabase() })),
  );
}
