import { openDatabase } from '../../src/database/open-database.js';
import { Settings } from '../../src/settings.js';
import { describeOnPostgres, emptyDatabase, query } from '../support/postgres.js';

const count = async (url: string, table: string) => (await query(url, `SELECT count(*)::int FROM ${table}`))[0].count;

describeOnPostgres("the shop's migrations", () => {
  it('make the tables that the entities describe, and can be undone', async () => {
    const database = await openDatabase(new Settings({ DATABASE_URL: await emptyDatabase() }));
    const missing = async () => (await database.driver.createSchemaBuilder().log()).upQueries.map((up) => up.query);
    try {
      expect(await missing()).toEqual([]);

      await database.undoLastMigration();
      expect((await missing()).filter((sql) => /ADD "|CREATE UNIQUE INDEX/.test(sql))).toHaveLength(3);

      await database.undoLastMigration();
      expect((await missing()).filter((sql) => sql.startsWith('CREATE TABLE'))).toHaveLength(4);
    } finally {
      await database.destroy();
    }
  });

  it('run once, as does the seed, when several shops start together', async () => {
    const url = await emptyDatabase();
    const databases = await Promise.all([1, 2, 3, 4].map(() => openDatabase(new Settings({ DATABASE_URL: url }))));
    await Promise.all(databases.map((database) => database.destroy()));

    expect([await count(url, 'migrations'), await count(url, 'products')]).toEqual([2, 36]);
  });

  it('leave a production database empty', async () => {
    const url = await emptyDatabase();
    await (await openDatabase(new Settings({ DATABASE_URL: url, NODE_ENV: 'production' }))).destroy();

    expect([await count(url, 'products'), await count(url, 'tokens')]).toEqual([0, 0]);
  });
});
