import { jest } from '@jest/globals';
import { checkApi } from 'nestjs-halyard/testing';
import { describeShop } from '../support/shop-setups.js';
import { actionsOf, fileOf, itemsOf, pick, seededDice, visit } from '../support/shop-visitor.js';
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

describeShop('a random walk', (open) => {
  it('succeeds with each offered action, and is refused each withheld one', async () => {
    const shop = await open();
    const dice = seededDice(2031);
    const staff = visit(shop, shop.staff);
    const outcomes = new Set<string>();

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

      const link = document._links[rel];
      outcomes.add(`${kind} ${rel} ${link ? 'offered' : 'withheld'}`);
      if (link) {
        await visitor.submit(document, rel, await visitor.fill(link, dice));
        continue;
      }
      const [method, suffix] = ACTIONS[kind][rel].split(' ');
      const before = await staff.get(url);
      const refusal = await visitor.attempt({ method, href: url + suffix });
      // These come before the body is looked at, so no body could have passed.
      expect(`${role} ${rel} ${url}: ${refusal.status}`).toMatch(/: (401|403|409)$/);
      expect(await staff.get(url)).toEqual(before);
    }

    const wanted = ALL.flatMap(({ kind, rel }) => [`${kind} ${rel} offered`, `${kind} ${rel} withheld`]);
    expect([...outcomes].sort()).toEqual(wanted.sort());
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
