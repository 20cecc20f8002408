// All that needs build/ is in this one file, since two builds at once would delete each other's output.
import { jest } from '@jest/globals';
import { describeOnPostgres, emptyDatabase } from '../support/postgres.js';
import { buildShop, runToEnd, spawnShop, type ShopProcess } from '../support/shop-process.js';
import { race, type Write } from '../support/shop-race.js';
import { bearer } from '../support/shop.js';

const [staff, customer] = [bearer('demo-staff'), bearer('demo-customer')];
jest.setTimeout(180_000);
beforeAll(buildShop);

describe('the built shop', () => {
  it('prints its URL and its demo tokens, serves them, and stops when told to', async () => {
    const shop = await spawnShop();
    expect(shop.origin).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    expect((await shop.call('GET', '/')).json.title).toBe('Shop');

    const tokens = [...shop.printed.matchAll(/Bearer (\S+)/g)].map(([, token]) => token);
    const orders = await Promise.all(tokens.map((token) => shop.call('GET', '/orders', bearer(token))));
    expect(orders.map(({ json }) => json.total)).toEqual([20, 5]);

    shop.child.kill('SIGTERM');
    expect((await shop.ended).stderr).toBe('');
  });

  it('agrees with its frozen schemas, and in production serves them as immutable', async () => {
    const { origin } = await spawnShop({ NODE_ENV: 'production' });
    for (const version of ['1.0.0', '1.1.0']) {
      const { headers } = await fetch(`${origin}/schemas/${version}/order.json`);
      expect(headers.get('cache-control')).toMatch(/immutable/);
    }
  });

  it.each(['development', 'production'])('logs no warning in %s', async (NODE_ENV) => {
    expect((await spawnShop({ NODE_ENV })).printed).not.toContain('WARN');
  });

  it('ends with a clear line when its port is taken', async () => {
    const { port } = new URL((await spawnShop()).origin);
    expect(await runToEnd('main', [], { PORT: port })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(`\nThe shop cannot start: port ${port} is taken. Set PORT to another.\n$`),
    });
  });

  it.each([
    [{ PORT: 'http' }, 'PORT must be a whole number from 0 to 65535, not "http".'],
    [{ DATABASE_URL: 'mysql://127.0.0.1/shop' }, 'DATABASE_URL must start with postgres://.'],
  ])('names a wrong setting: %j', async (env, cause) => {
    expect(await runToEnd('main', [], env)).toMatchObject({ status: 1, stderr: `The shop cannot start: ${cause}\n` });
  });
});

describeOnPostgres('the built shop in production', () => {
  it('prints no token, and serves one from the command line until it is revoked', async () => {
    const env = { NODE_ENV: 'production', DATABASE_URL: await emptyDatabase() };
    const token = (await runToEnd('staff-token', ['issue', 'dana'], env)).stdout.trim();
    const shop = await spawnShop(env);

    expect(shop.printed).not.toContain('Bearer');
    expect((await shop.call('GET', '/customers', bearer(token))).json.total).toBe(0);

    expect((await runToEnd('staff-token', ['revoke', 'dana'], env)).status).toBe(0);
    expect((await shop.call('GET', '/customers', bearer(token))).status).toBe(401);
    expect(await runToEnd('staff-token', ['revoke', 'dana'], env)).toMatchObject({
      status: 1,
      stderr: 'dana has no token.\n',
    });
  });
});

describeOnPostgres('requests with one Idempotency-Key, at the same moment across two processes', () => {
  it('place one order, which all with its body get, also after both processes are killed', async () => {
    const env = { DATABASE_URL: await emptyDatabase() };
    const shops = await Promise.all([spawnShop(env), spawnShop(env)]);
    const place = (shop: ShopProcess, key: string, address: string) =>
      shop.call('POST', '/orders', { ...customer, 'idempotency-key': key }, { address, lines: [{ productId: 1 }] });

    const orders = [];
    for (let round = 0; round < 10; round++) {
      const addresses = Array.from({ length: 20 }, (_, index) => (index % 3 ? 'Pier 4' : 'Pier 5'));
      const answers = await Promise.all(
        addresses.map((address, index) => place(shops[index % 2], `key-${round}`, address)),
      );

      const { json: placed } = answers.find(({ status }) => status === 201);
      expect(answers.map(({ status, json }) => [status, json.id])).toEqual(
        addresses.map((address) => (address === placed.address ? [201, placed.id] : [422, undefined])),
      );
      orders.push(placed);
    }

    for (const { child } of shops) child.kill('SIGKILL');
    const next = await spawnShop(env);
    expect((await place(next, 'key-0', orders[0].address)).json.id).toBe(orders[0].id);
    expect((await next.call('GET', '/orders', staff)).json.total).toBe(20 + 10);
  });
});

describeOnPostgres('50 clients that race refunds and edits of one order across two processes', () => {
  // 31 of the 50 refunds fit into the order's 9,500 cents, and leave it open to edits.
  const AMOUNT = 300;
  let shops: ShopProcess[], before, path: string;

  beforeEach(async () => {
    const env = { DATABASE_URL: await emptyDatabase() };
    shops = await Promise.all([spawnShop(env), spawnShop(env)]);
    const body = { address: 'Pier 4', note: 'start', lines: [{ productId: 1, quantity: 10 }] };
    const { json: placed } = await shops[0].call('POST', '/orders', customer, body);
    before = (await shops[1].call('POST', placed._links.pay.href, customer)).json;
    path = before._links.self.href;
    expect(before).toMatchObject({ status: 'paid', totalCents: 9500 });
  });

  async function expectNothingLost(writes: Write[]) {
    const { json: after } = await shops[1].call('GET', path, staff);
    const kept = [...after.refunds.map(({ reason }) => reason), ...after.note.split(' ').slice(1)];
    const acknowledged = writes.filter(({ outcome }) => outcome === 'acknowledged');
    const possible = writes.filter(({ outcome }) => outcome !== 'refused').map(({ mark }) => mark);

    expect(acknowledged.filter(({ kind }) => kind === 'refund').length * AMOUNT).toBeLessThanOrEqual(9500);
    expect(after.refundableCents).toBeGreaterThanOrEqual(0);
    expect(acknowledged.map(({ mark }) => mark).filter((mark) => !kept.includes(mark))).toEqual([]);
    expect(kept.filter((mark) => !possible.includes(mark))).toEqual([]);
    expect(new Set(kept).size).toBe(kept.length);
    expect(new Set(acknowledged.map(({ revision }) => revision)).size).toBe(acknowledged.length);
    expect(after.revision).toBe(before.revision + kept.length);
    expect(new Set(acknowledged.map(({ shop }) => shop)).size).toBe(2);
    return after;
  }

  it('over-refund nothing and lose no acknowledged write', async () => {
    const { writes, conflicts } = await race(shops, path, AMOUNT);

    const after = await expectNothingLost(writes);
    expect(after).toMatchObject({ refundableCents: 200, revision: before.revision + 31 + 50 });
    expect(conflicts).toBeGreaterThan(0);
  });

  it('lose none either when one process is killed midway', async () => {
    const [victim] = shops;
    const { writes } = await race(shops, path, AMOUNT, (done) => {
      // Right after one of its own answers: the write that would be lost if it answered before it committed.
      if (done.length >= 20 && done.at(-1).shop === victim && !victim.child.killed) victim.child.kill('SIGKILL');
    });

    await victim.ended;
    expect(victim.child.signalCode).toBe('SIGKILL');
    await expectNothingLost(writes);
  });
});
