import { DataSource } from 'typeorm';
import { freezingProxy } from '../support/freezing-proxy.js';
import { describeOnPostgres, emptyDatabase, query } from '../support/postgres.js';
import { openShop } from '../support/shop.js';
import { platforms, type Platform } from '../support/start.js';

const stops: (() => Promise<void>)[] = [];
afterEach(() => Promise.all(stops.splice(0).map((stop) => stop())));

async function openBehindProxy(platform: Platform = 'express') {
  const url = await emptyDatabase();
  const proxy = await freezingProxy(url);
  const shop = await openShop(platform, { databaseUrl: proxy.url, env: { DATABASE_TIMEOUT_MS: '1500' } });
  stops.push(async () => {
    proxy.thaw();
    await shop.app.close();
    proxy.close();
  });
  const rename = (name: string) => shop.call('PATCH', '/products/1', { name }, shop.staff);
  const stored = async (id = 1) => (await query(url, `SELECT name FROM products WHERE id = ${id}`))[0].name;
  return { shop, proxy, rename, stored, database: shop.app.get(DataSource) };
}

describeOnPostgres('the shop, when its database freezes', () => {
  it.each(platforms)('answers 503 to more callers than it has connections, and recovers, on %s', async (platform) => {
    const { shop, proxy, rename, stored } = await openBehindProxy(platform);
    expect((await shop.get('/products/1')).status).toBe(200);

    proxy.freeze();
    // The root asks the database for nothing but the token.
    const requests = [() => shop.get('/products/1'), () => shop.get('/', shop.customer), () => rename('Frozen')];
    const answers = await Promise.all(Array.from({ length: 24 }, (_, index) => requests[index % 3]()));
    expect(answers.map(({ status, type }) => [status, type])).toEqual(
      Array(24).fill([503, 'application/problem+json']),
    );
    expect(shop.logs.error.join()).toContain('The database does not answer');

    proxy.thaw();
    expect([(await rename('Thawed')).status, await stored()]).toEqual([200, 'Thawed']);
  });

  it('answers 503 to a write that is under way', async () => {
    const { proxy, rename } = await openBehindProxy();
    proxy.freezeAt(/UPDATE "products"/);
    expect((await rename('Frozen')).status).toBe(503);
  });

  it('loses no later write to a transaction that it gave up', async () => {
    const { proxy, rename, stored, database } = await openBehindProxy();
    const before = await stored(2);
    proxy.freezeAt(/Abandoned/);
    const abandoned = database.transaction((manager) =>
      manager.query("UPDATE products SET name = 'Abandoned' WHERE id = 2"),
    );
    await expect(abandoned).rejects.toMatchObject({ status: 503 });

    proxy.thaw();
    expect([(await rename('Thawed')).status, await stored(), await stored(2)]).toEqual([200, 'Thawed', before]);
  });

  it('answers 503 when the database is gone altogether', async () => {
    const { shop, proxy } = await openBehindProxy();
    proxy.close();
    expect([(await shop.get('/products')).status, (await shop.get('/products')).status]).toEqual([503, 503]);
  });

  it('does not take a wrong query for an outage', async () => {
    const { database } = await openBehindProxy();
    await expect(database.query('SELECT nothing')).rejects.toMatchObject({ code: '42703' });
  });
});
