import { randomUUID } from 'node:crypto';

const serverUrl = process.env.TEST_MONGODB_URL;

/** Skips its tests, and says so, where there is no MongoDB to use. */
export function describeOnMongodb(name: string, tests: () => void): void {
  if (serverUrl) return describe(name, tests);
  process.stderr.write(`Skipped, because TEST_MONGODB_URL names no MongoDB server: ${name}\n`);
  describe.skip(name, tests);
}

/** The URL of a database that does not exist yet. MongoDB makes it at the first write, and the caller drops it. */
export function unusedDatabase(): string {
  return Object.assign(new URL(serverUrl), { pathname: `/halyard_${randomUUID().replaceAll('-', '')}` }).href;
}
