import { jest } from '@jest/globals';
import { checkApi } from 'nestjs-halyard/testing';
import { describeShop } from '../support/shop-setups.js';
import { actionsOf, fileOf, itemsOf, pick, seededDice, visit, type Visitor } from '../support/shop-visitor.js';
import { openShop, type Shop } from '../support/shop.js';
import { platforms } from '../support/start.js';

jest.setTimeout(180_000);

const ROLES = ['anonymous', 'customer', 'staff'];

/** Every action that the shop has, so that the walk can also try those that a document leaves out. */
const ACTIONS = {
  '/products': { create: 'POST ' },
  '/products/:id': {
    update: 'PATCH ',
    set_price: 'PUT /price',
    upload_image: 'PUT /image',
    remove_image: 'DELETE /image',
  },
  '/customers': { create: 'POST ' },
  '/customers/:id': { update: 'PATCH ', issue_token: 'POST /token' },
  '/orders': { create: 'POST ' },
  '/orders/:id': {
    update: 'PATCH ',
    pay: 'POST /pay',
    cancel: 'POST /cancel',
    ship: 'POST /ship',
    refund: 'POST /refund',
  },
};
const ALL = Object.entries(ACTIONS).flatMap(([kind, rels]) => Object.keys(rels).map((rel) => ({ kind, rel })));

/** Of an order, or of a page of them. */
async function expectEmbedsAsFetched(visitor: Visitor, url: string) {
  const document = await visitor.get(`${url}?embed=products`);
  // The newest few keep the walk short.
  for (const { _links, _embedded } of document._embedded.item?.slice(0, 3) ?? [document]) {
    expect(_embedded.products).toEqual(await Promise.all(_links.products.map(({ href }) => visitor.get(href))));
    expect(_embedded.customer).toEqual(await visitor.get(_links.customer.href));
  }
}

async function expectOneOrder(visitor: Visitor, link: any, body: unknown, key: string) {
  const { total } = await visitor.get(link.href);
  const send = () => visitor.attempt(link, body, { 'idempotency-key': key });
  const answers = [...(await Promise.all([send(), send()])), await send()];

  expect(answers.map(({ status, json }) => [status, json])).toEqual(Array(3).fill([201, answers[0].json]));
  expect((await visitor.get(link.href)).total).toBe(total + 1);
}

describeShop('a random walk', (open) => {
  it('succeeds with each offered action, and is refused each withheld one', async () => {
    const shop = await open();
    const dice = seededDice(2031);
    const staff = visit(shop, shop.staff);
    const outcomes = new Set<string>();
    const reasons = new Set<string>();
    const embedders = new Set<string>();
    let repeats = 0;

    async function somewhere(kind: string): Promise<string> {
      const [, collection, id] = kind.split('/');
      if (!id) return kind;
      // A few, and the newest orders, so that one resource is met in one state after another.
      return pick(dice, itemsOf(await staff.get(`/${collection}?size=4`)))._links.self.href;
    }

    for (let step = 0; step < 400; step++) {
      const role = pick(dice, [...ROLES, 'customer', 'staff']);
      const visitor = visit(shop, shop[role]);
      const { kind, rel } = pick(dice, ALL);
      const url = await somewhere(kind);
      const { status, json } = await shop.get(url, shop[role]);
      expect([200, 401, 403]).toContain(status);
      const document = status === 200 ? json : { _links: {} };
      expect(Object.keys(ACTIONS[kind])).toEqual(expect.arrayContaining(actionsOf(document)));

      const plain = Object.values<any>(document._links)
        .flat()
        .filter((link) => !link.method && !link.templated);
      if (plain.length > 0) await visitor.get(pick(dice, plain).href);

      if (status === 200 && kind.startsWith('/orders')) {
        await expectEmbedsAsFetched(visitor, url);
        embedders.add(`${role} ${kind}`);
      }

      const link = document._links[rel];
      outcomes.add(`${kind} ${rel} ${link ? 'offered' : 'withheld'}`);
      if (link) {
        const body = await visitor.fill(link, dice);
        if (link.idempotency_key && step % 2) await expectOneOrder(visitor, link, body, `repeat-${++repeats}`);
        else await visitor.submit(document, rel, body);
        continue;
      }
      const [method, suffix] = ACTIONS[kind][rel].split(' ');
      const before = await staff.get(url);
      const refusal = await visitor.attempt({ method, href: url + suffix });
      // These come before the body is looked at, so no body could have passed.
      expect(`${role} ${rel} ${url}: ${refusal.status}`).toMatch(/: (401|403|409)$/);
      expect(await staff.get(url)).toEqual(before);

      const reason = document._withheld?.[rel]?.reason;
      expect(reason).toBe(rel === 'refund' && refusal.status === 409 ? refusal.json.detail : undefined);
      if (reason) reasons.add(reason);
    }

    const wanted = ALL.flatMap(({ kind, rel }) => [`${kind} ${rel} offered`, `${kind} ${rel} withheld`]);
    expect([...outcomes].sort()).toEqual(wanted.sort());
    expect(embedders.size).toBe(4);
    expect(reasons.size).toBeGreaterThan(1);
    expect(repeats).toBeGreaterThan(1);
    expect(shop.logs.error).toEqual([]);
  });
});

describe.each(platforms)('checkApi, on %s', (platform) => {
  let shop: Shop;
  beforeAll(async () => {
    shop = await openShop(platform);
    const staff = visit(shop, shop.staff);
    await staff.submit(itemsOf(await staff.follow('products'))[0], 'upload_image', { image: fileOf() });
  });

  it.each(ROLES)('finds nothing, as %s', async (role) => {
    const report = await checkApi(shop.origin, { headers: shop[role], limit: 1000 });
    expect(report).toMatchObject({ findings: [], unchecked: [] });
    expect(report.pages).toBeGreaterThan(36);
    expect(shop.logs.error).toEqual([]);
  });

  it('follows a start with no warning from Halyard', () => {
    // Nest's TypeORM module notices the other shops in this process.
    expect(shop.logs.warn.filter((line) => !line.startsWith('A data source'))).toEqual([]);
  });
});
