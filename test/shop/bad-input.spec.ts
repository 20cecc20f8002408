import { describeShop } from '../support/shop-setups.js';
import { itemsOf, visit } from '../support/shop-visitor.js';
import type { Shop } from '../support/shop.js';

const BAD_IDS = ['2147483648', '9'.repeat(30), '0', '-1', '1.5', '1e3', 'abc', '%00'];
const BAD_QUERIES = [
  '/products?q=%00',
  '/products?q=a&q=b',
  '/products?maxPriceCents=99999999999',
  '/products?sort=imageBase64',
  '/products?page=1e30',
  '/products?size=0',
  '/orders?customerId=2147483648',
  '/orders?status=%00',
  '/customers?q=%00',
];
const ODD_VALUES = [null, '', 'a\0b', '\ud800', 'x'.repeat(3000), -1, 0.5, 2 ** 31, 1e308, true, [], [[]], [null], {}];

const line = { productId: 1, quantity: 1 };
/** Each with a body that passes. */
const WRITES = [
  ['staff', 'POST', '/products', { name: 'Cup', description: 'Blue', category: 'tea', priceCents: 1 }],
  ['staff', 'PATCH', '/products/2', { name: 'Cup', description: 'Blue', category: 'tea', priceCents: 1, onSale: true }],
  ['staff', 'POST', '/customers', { name: 'Erik', email: 'erik@example.com', address: 'Pier 4' }],
  ['staff', 'PATCH', '/customers/2', { name: 'Erik', email: 'erik@example.com', address: 'Pier 4' }],
  ['customer', 'POST', '/orders', { address: 'Pier 4', note: 'Ring', lines: [line] }],
  ['customer', 'PATCH', '/orders/17', { address: 'Pier 4', note: 'Ring' }],
  ['staff', 'POST', '/orders/13/refund', { amountCents: 1, reason: 'Late' }],
] as const;

/** The value with each of its parts, in turn, replaced by each odd value. */
function spoilt(value: unknown): unknown[] {
  if (typeof value !== 'object') return ODD_VALUES;
  const withPart = (key: string, part: unknown) => Object.assign(structuredClone(value), { [key]: part });
  return [...ODD_VALUES, ...Object.keys(value).flatMap((key) => spoilt(value[key]).map((odd) => withPart(key, odd)))];
}

describeShop('bad input', (open) => {
  let shop: Shop;
  beforeAll(async () => (shop = await open()));
  afterEach(() => expect(shop.logs.error.splice(0)).toEqual([]));

  it('finds nothing under what cannot be an id', async () => {
    for (const id of BAD_IDS) {
      for (const path of [`/products/${id}`, `/products/${id}/image`, `/orders/${id}`, `/customers/${id}`]) {
        expect([path, (await shop.get(path, shop.staff)).status]).toEqual([path, 404]);
      }
      expect((await shop.call('POST', `/orders/${id}/cancel`, undefined, shop.staff)).status).toBe(404);
    }
  });

  it('names the parameter of a bad query', async () => {
    for (const url of BAD_QUERIES) {
      const { status, json } = await shop.get(url, shop.staff);
      expect([url, status, json.errors?.[0].parameter]).toEqual([url, 400, /\?(\w+)/.exec(url)[1]]);
    }
  });

  it('gives an empty page far past the last', async () => {
    for (const path of ['/products', '/orders', '/customers']) {
      expect(itemsOf((await shop.get(`${path}?page=1000000000&size=1000`, shop.staff)).json)).toEqual([]);
    }
  });

  it.each(WRITES)('is refused or stored faithfully: %s %s %s', async (role, method, path, body) => {
    expect((await shop.call(method, path, body, shop[role])).status).toBeLessThan(300);
    for (const odd of spoilt(body)) {
      const { status, json } = await shop.call(method, path, JSON.stringify(odd), shop[role]);
      if (status === 400) continue;
      expect([odd, status < 300]).toEqual([odd, true]);
      expect((await shop.get(json._links.self.href, shop[role])).json).toEqual(json);
    }
  });

  it('keeps the largest possible order exact', async () => {
    const [staff, customer] = [visit(shop, shop.staff), visit(shop, shop.customer)];
    const gold = { name: 'Gold teapot', category: 'tableware', priceCents: 10_000_000 };
    const { id } = await staff.submit(await staff.follow('products'), 'create', gold);
    const lines = Array(100).fill({ productId: id, quantity: 100 });

    const placed = await customer.submit(await customer.follow('orders'), 'create', { address: 'Pier 4', lines });
    const paid = await staff.follow(await customer.submit(placed, 'pay'), 'self');
    await staff.submit(paid, 'refund', { amountCents: 99_999_999_999 });

    expect(await staff.follow(paid, 'self')).toMatchObject({ totalCents: 100_000_000_000, refundableCents: 1 });
    expect((await staff.follow('orders')).sumCents).toBeGreaterThan(100_000_000_000);
  });

  it('reads a body of up to 1 MB', async () => {
    const send = (bytes: number) => shop.call('PATCH', '/products/3', '{"name":"Cup"}'.padEnd(bytes), shop.staff);
    expect((await send(2 ** 20)).status).toBe(200);
    expect(await send(2 ** 20 + 1)).toMatchObject({ status: 413, type: 'application/problem+json' });
  });
});
