import { DataSource } from 'typeorm';
import { Tokens } from '../../src/auth/tokens.service.js';
import { relsOf } from '../support/schemas.js';
import { describeShop } from '../support/shop-setups.js';
import { itemsOf, order, visit, type Visitor } from '../support/shop-visitor.js';
import { bearer, openShop, type Shop } from '../support/shop.js';
import { platforms } from '../support/start.js';

const ERIK = { name: 'Erik Dahl', email: 'erik@example.com', address: 'Bryggen 1\nBergen' };

describeShop('access', (open) => {
  let shop: Shop, customer: Visitor, staff: Visitor;
  beforeAll(async () => {
    shop = await open();
    [customer, staff] = [visit(shop, shop.customer), visit(shop, shop.staff)];
  });

  it('shows each caller the part of the root that is theirs', async () => {
    const rels = async (visitor) => relsOf(await visitor.follow()).filter((rel) => !/^se(lf|rvice-)/.test(rel));
    expect(await rels(visit(shop))).toEqual(['products']);
    expect(await rels(customer)).toEqual(['me', 'orders', 'products']);
    expect(await rels(staff)).toEqual(['customers', 'orders', 'products']);
  });

  it('answers a missing, wrong or malformed token with 401 and the scheme', async () => {
    for (const given of [{}, bearer('wrong'), bearer(''), { authorization: `Basic ${shop.tokens.staff}` }]) {
      const { status, type, headers } = await shop.get('/orders', given);
      expect([status, type, headers['www-authenticate']]).toEqual([401, 'application/problem+json', 'Bearer']);
    }
  });

  it('lists only their own orders to customers, whatever they search for', async () => {
    const me = await customer.follow('me');
    const orders = await customer.follow('orders');
    expect(itemsOf(orders).map(({ customerId }) => customerId)).toEqual(Array(5).fill(me.id));
    expect(itemsOf(await customer.follow(me, 'orders'))).toEqual(itemsOf(orders));
    expect(await customer.search(orders, { customerId: me.id + 1 })).toMatchObject({ total: 0, sumCents: 0 });
    expect((await staff.follow('orders')).total).toBe(20);
  });

  it("keeps a customer from another's order and record", async () => {
    const [theirs] = itemsOf(await staff.search(await staff.follow('orders'), { customerId: 2, status: 'placed' }));
    const other = theirs._embedded.customer;
    for (const { href } of [theirs._links.self, other._links.self, (await staff.follow())._links.customers]) {
      expect((await shop.get(href, shop.customer)).status).toBe(403);
    }
    expect((await customer.attempt(theirs._links.cancel)).status).toBe(403);
    expect((await customer.attempt(other._links.update, { name: 'Mallory' })).status).toBe(403);
    expect((await customer.attempt(other._links.issue_token)).status).toBe(403);
    expect(await staff.follow(theirs, 'self')).toEqual(theirs);
  });
});

describe.each(platforms)('in production, on %s', (platform) => {
  let shop: Shop;
  // jest compiles each file alone and so reflects fewer types than the build that was frozen.
  const options = { env: { NODE_ENV: 'production' }, hal: { frozenSchemas: undefined } };
  beforeAll(async () => (shop = await openShop(platform, options)));

  it('refuses the demo tokens', async () => {
    for (const headers of [shop.staff, shop.customer]) expect((await shop.get('/orders', headers)).status).toBe(401);
    expect(await shop.app.get(Tokens).workingDemoTokens()).toEqual([]);
  });

  it('lets staff issue a token to a customer, which replaces the last and is stored only as a hash', async () => {
    const staffToken = await shop.app.get(Tokens).issueToStaff('dana');
    const staff = visit(shop, bearer(staffToken));
    const erik = await staff.submit(await staff.follow('customers'), 'create', ERIK);

    const first = await staff.attempt(erik._links.issue_token);
    const { token } = await staff.submit(erik, 'issue_token');

    expect(first.headers['cache-control']).toBe('no-store');
    expect((await shop.get('/me', bearer(first.json.token))).status).toBe(401);
    expect(await order(visit(shop, bearer(token)), 'Sencha')).toMatchObject({
      customerId: erik.id,
      address: ERIK.address,
    });
    const stored = JSON.stringify(await shop.app.get(DataSource).query('SELECT * FROM tokens'));
    expect(stored).toContain('staff:dana');
    for (const secret of [token, staffToken]) expect(stored).not.toContain(secret);
  });
});
