import { jest } from '@jest/globals';
import { DataSource } from 'typeorm';
import { pageAt, read } from '../support/manual.js';
import { start, type Api } from '../support/start.js';
import { AppModule as Store } from './policies/app.js';
import { AppModule as Boards } from './policies/boards.js';

const shows = pageAt('docs/policies.md');
const [customer, manager, admin] = ['customer', 'manager', 'admin'].map((name) => ({
  authorization: `Bearer ${name}`,
}));
let api: Api;
const post = (url: string, headers?, body?) => api.call('POST', url, body, headers);
const relsAt = async (url: string, headers?) => Object.keys((await api.get(url, headers)).json._links);

describe('a store', () => {
  beforeAll(async () => {
    api = await start('express', { hal: false, imports: [Store] });
    expect(api.logs.warn).toEqual([]);
  });

  it('lets its customer cancel an open order', async () => {
    expect(shows('open-order', api, await api.get('/orders/1', customer))).toBe(200);
    expect(await relsAt('/orders/1', manager)).toEqual(['self']);
    expect((await post('/orders/1/cancel', manager)).status).toBe(403);
    expect(Object.keys((await post('/orders/1/cancel', customer)).json._links)).toEqual(['self']);
    expect(shows('cancelled-twice', api, await post('/orders/1/cancel', customer))).toBe(409);
  });

  it('lets a manager refund', async () => {
    expect(shows('refundable', api, await api.get('/orders/2', manager))).toBe(200);
    expect(await relsAt('/orders/2', customer)).toEqual(['self']);
    expect(shows('no-manager', api, await post('/orders/2/refund', customer))).toBe(403);
    expect((await post('/orders/2/refund', manager)).json.status).toBe('refunded');
  });

  it('asks once who may ship, and for each order who may refund', async () => {
    const log = jest.spyOn(api.app.get(DataSource).logger, 'logQuery');
    const orders = (await api.get('/orders', manager)).json._embedded.item;
    expect(orders.filter(({ _links }) => _links.ship).map(({ id }) => id)).toEqual([3]);
    const count = (text: string) => log.mock.calls.filter(([query]) => query.includes(text)).length;
    expect([count(' IN ('), count('EXISTS')]).toEqual([1, orders.length]);
  });

  it('keeps an account to its owner', async () => {
    const answers = [await api.get('/accounts/1', manager), await post('/accounts/1/withdraw', manager, { amount: 1 })];
    expect(answers.map(({ status }) => status)).toEqual([403, 403]);
  });

  it('says why an account cannot be closed, and how much can be withdrawn', async () => {
    const { _withheld, _links } = (await api.get('/accounts/1', customer)).json;
    shows('withheld', api, { json: { _withheld } });
    shows('narrowed', api, { json: _links.withdraw });
    const closed = await post('/accounts/1/close', customer);
    expect([closed.status, closed.json.detail]).toEqual([409, _withheld.close.reason]);
    expect(shows('overdrawn', api, await post('/accounts/1/withdraw', customer, { amount: 50 }))).toBe(400);
    await post('/accounts/1/withdraw', customer, { amount: 40 });
    expect(await relsAt('/accounts/1', customer)).toEqual(['self', 'close']);
  });

  it('suggests the name and not the password', async () => {
    const { update } = (await api.get('/profiles/1', customer)).json._links;
    shows('suggested', api, { json: update });
    expect(update.payload).toEqual({ name: 'Skipper' });
  });
});

describe('boards', () => {
  beforeAll(async () => {
    api = await start('express', { hal: false, imports: [Boards] });
    expect(api.logs.warn).toEqual([]);
  });

  it("give the answers in the manual's table", async () => {
    const rows = [...read('docs/policies.md').matchAll(/^\| `(GET|POST) (\S+)` +\| (\d+)/gm)];
    expect(rows).toHaveLength(5);
    for (const [, method, url, status] of rows) {
      const answer = await api.call(method, url, method === 'POST' ? { text: 'Oil the deck' } : undefined);
      expect([method, url, answer.status]).toEqual([method, url, Number(status)]);
    }
  });

  it('offer their removal to those whom the guard lets pass', async () => {
    expect(await relsAt('/boards/1', admin)).toContain('remove');
    expect(await relsAt('/boards/1')).not.toContain('remove');
  });

  it('can be locked again, though that is not offered', async () => {
    expect(await relsAt('/boards/1')).toContain('lock');
    expect(await relsAt('/boards/3')).not.toContain('lock');
    expect((await post('/boards/3/lock')).json.locked).toBe(true);
  });
});
