import { jest } from '@jest/globals';
import { ForbiddenException } from '@nestjs/common';
import { pageAt } from '../support/manual.js';
import { start, type Api } from '../support/start.js';
import { OrderNotifier, Orders, OrdersController } from './events/orders.js';

const shows = pageAt('docs/events.md');
let api: Api;
let orders: Orders;

beforeAll(async () => {
  api = await start('express', {
    controllers: [OrdersController],
    providers: [Orders, OrderNotifier],
    prepare: (app) => app.use((request, _response, next) => ((request.user = { id: 1 }), next())),
  });
  orders = api.app.get(Orders);
});

it("sends a subscriber their own orders, and nobody else's", async () => {
  const stream = fetch(`${api.origin}/orders/events`);
  while (!orders.changed.observed) await new Promise((resolve) => setTimeout(resolve, 5));
  for (const order of orders.findAll([1, 3]).reverse()) orders.changed.next(order);
  orders.changed.complete();
  const text = await (await stream).text();
  const events = [...text.matchAll(/^data: (.*)/gm)].map(([, data]) => JSON.parse(data));
  expect(events.map(({ id }) => id)).toEqual([1]);
  shows('event', api, { json: events[0] });
});

it('renders an order for a socket', async () => {
  const emit = jest.fn();
  const notify = (id: number) => api.app.get(OrderNotifier).notify({ user: { id }, emit }, orders.findAll([1])[0]);
  await notify(1);
  await expect(notify(2)).rejects.toThrow(ForbiddenException);
  const { json } = await api.get('/orders/1');
  expect(emit.mock.calls).toEqual([['order', { ...json, $schema: 'http://shop.example/schemas/1.0.0/order.json' }]]);
});

it('cancels all of the orders or none', async () => {
  const cancel = (...ids: number[]) => api.call('POST', '/orders/cancel', { ids });
  expect((await cancel(1, 3)).status).toBe(403);
  expect((await cancel(2)).status).toBe(204);
  expect(shows('bulk-refused', api, await cancel(1, 2))).toBe(409);
  expect(orders.findAll([1, 2, 3]).map(({ status }) => status)).toEqual(['open', 'cancelled', 'open']);
});
