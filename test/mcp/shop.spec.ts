import { agentOf, rowsOf, type Way } from '../support/agent.js';
import { openShop } from '../support/shop.js';
import type { Platform } from '../support/start.js';

const WAYS: [Platform, Way, string][] = [
  ['express', 'HTTP', '2026'],
  ['fastify', 'HTTP', '2026'],
  ['express', 'HTTP in the protocol before', '2025'],
  ['fastify', 'HTTP in the protocol before', '2025'],
  ['express', 'stdio', '2026'],
];

describe.each(WAYS)('an agent in the shop on %s, over %s', (platform, way, year) => {
  it('places, pays and refunds an order, following only what the tools give', async () => {
    const shop = await openShop(platform);
    const [customer, staff] = [
      await agentOf(shop.origin, shop.customer, way),
      await agentOf(shop.origin, shop.staff, way),
    ];
    expect(customer.client.getNegotiatedProtocolVersion()).toMatch(year);

    const orders = await customer.read({ url: (await customer.read()).links.orders });
    const [place] = Object.keys(orders.actions);
    const { body: schema, choices, takesIdempotencyKey } = await customer.describe({ url: orders.url, rel: place });
    expect([schema.required, takesIdempotencyKey]).toEqual([expect.arrayContaining(['lines']), true]);
    const { read, send } = choices['lines.productId'];
    const [product] = rowsOf(await customer.read({ url: read }));
    const body = { lines: [{ productId: product[send], quantity: 2 }], address: '1 Quay Street' };
    const placing = { url: orders.url, rel: place, body, idempotencyKey: 'once' };
    const placed = await customer.act(placing);
    expect([placed.status, (await customer.act(placing)).url]).toEqual([201, placed.url]);

    const paid = await customer.act({ url: placed.url, rel: 'pay', etag: placed.etag });
    expect([paid.data.status, paid.actions?.refund]).toEqual(['paid', undefined]);
    expect(await customer.act({ url: paid.url, rel: 'refund' })).toMatchObject({
      isError: true,
      error: expect.stringContaining('not on offer'),
    });

    const { suggested, body: refund } = await staff.describe({ url: paid.url, rel: 'refund' });
    expect(refund.properties.amountCents.maximum).toBe(paid.data.totalCents);
    const refunding = { url: paid.url, rel: 'refund', body: { reason: 'Broken.', ...suggested } };
    const tooMuch = await staff.act({
      ...refunding,
      body: { ...refunding.body, amountCents: paid.data.totalCents + 1 },
    });
    expect(tooMuch.problem.errors[0].pointer).toBe('#/amountCents');
    expect((await staff.act({ ...refunding, etag: placed.etag })).problem.status).toBe(412);
    const refunded = await staff.act(refunding);
    expect([refunded.data.status, refunded.withheld.refund]).toEqual([
      'refunded',
      'The order has been refunded in full.',
    ]);
    expect((await staff.act(refunding)).error).toContain('The order has been refunded in full.');
  });
});

it('lists three small tools, with their hints', async () => {
  const { tools } = await (await agentOf((await openShop('express')).origin)).client.listTools();
  const hints = tools.map(({ name, annotations }) => [name, annotations!.readOnlyHint, annotations!.destructiveHint]);
  expect(hints).toEqual([
    ['read', true, false],
    ['describe', true, false],
    ['act', false, true],
  ]);
  expect(JSON.stringify(tools).length).toBeLessThan(4000);
});

it.each<Way>(['HTTP', 'stdio'])('leaves act out where it is read-only, over %s', async (way) => {
  const shop = await openShop('express', { hal: { mcp: { readOnly: true } } });
  const { client, act } = await agentOf(shop.origin, shop.staff, way, ['--read-only']);
  expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(['read', 'describe']);
  await expect(act({ url: '/orders/20', rel: 'cancel' })).rejects.toThrow('act');
});

it.each(['orders', 'products'])('gives the %s in under a fifth of their HAL', async (rel) => {
  const shop = await openShop('express');
  const { text } = await (await agentOf(shop.origin, shop.staff)).read({ url: `/${rel}` });
  expect(text.length).toBeLessThan((await shop.get(`/${rel}`, shop.staff)).text.length / 5);
});

it('searches, pages and embeds', async () => {
  const shop = await openShop('express');
  const { read, describe } = await agentOf(shop.origin, shop.staff);
  const { links } = await read({ url: '/orders' });
  expect((await describe({ url: '/orders', rel: 'search' })).query.properties).toHaveProperty('status');

  const first = await read({ url: links.search, query: { status: 'paid', size: 1 }, embed: ['products'] });
  const [order] = rowsOf(first);
  expect([order.status, order['@products'].map(({ id }: any) => id)]).toEqual(['paid', order.productIds]);
  expect(rowsOf(await read({ url: first.links.next }))[0].id).not.toBe(order.id);
  expect((await read({ uri: '/orders' })).text).toContain('uri is not allowed');
});
