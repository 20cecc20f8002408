import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import express from 'express';
import { HalModule } from 'nestjs-halyard';
import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { OrdersController, RetiringController } from './production/orders.js';
import { allowFrontEnd, behindProxy, limited, mount, trustingAdapter, trustProxy } from './production/setup.js';

const shows = pageAt('docs/production.md');
const controllers = [OrdersController];
const FORWARDED = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'api.example.com' };
const PUBLIC_SCHEMA = 'https://api.example.com/schemas/1.0.0/order.json';

it('writes the URLs that clients see', async () => {
  const api = await start('express', { hal: false, imports: [behindProxy()], controllers });
  const order = await api.get('/orders/1');
  expect([shows('proxied-order', api, order), order.json._links.self.href]).toEqual([200, '/shop/orders/1']);
});

it('trusts a proxy, allows a front end, keeps to its limits and can be mounted', async () => {
  const prepare = (app) => [trustProxy(app), allowFrontEnd(app)];
  const api = await start('express', { hal: false, imports: [limited()], controllers, prepare });
  expect((await api.get('/orders/1', FORWARDED)).json.$schema).toBe(PUBLIC_SCHEMA);

  const origin = 'https://app.example.com';
  const preflight = await api.call('OPTIONS', '/orders/1', undefined, {
    origin,
    'access-control-request-method': 'PATCH',
  });
  expect(preflight.headers['access-control-allow-headers']).toContain('If-Match');
  const exposed = (await api.get('/orders/1', { origin })).headers['access-control-expose-headers'];
  expect(exposed).toContain('ETag');
  shows('exposed-headers', api, `Access-Control-Expose-Headers: ${exposed}`);

  expect(shows('too-deep', api, await api.call('PATCH', '/orders/1', { text: [[[['x']]]] }))).toBe(400);

  const outer = express();
  mount(outer, api.app);
  const server = outer.listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    const order = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}/shop/orders/1`);
    expect((await order.json())._links.self.href).toBe('/shop/orders/1');
  } finally {
    server.close().closeAllConnections();
  }
});

it('trusts a proxy on Fastify', async () => {
  @Module({ imports: [HalModule.forRoot()], controllers })
  class App {}
  const app = await NestFactory.create(App, trustingAdapter(), { logger: false, forceCloseConnections: true });
  await app.listen(0, '127.0.0.1');
  try {
    const order = await fetch(`${await app.getUrl()}/orders/1`, { headers: FORWARDED });
    expect((await order.json()).$schema).toBe(PUBLIC_SCHEMA);
  } finally {
    await app.close();
  }
});

it('announces that an action will go', async () => {
  const api = await start('express', { controllers: [RetiringController] });
  const { json, headers } = await api.call('POST', '/orders/1/abort');
  expect(json._links.abort.deprecation).toBe('https://example.com/use-cancel');
  const link = headers.link.split(', ').find((each) => each.includes('rel="deprecation"'));
  shows('retired-headers', api, `Deprecation: ${headers.deprecation}\nSunset: ${headers.sunset}\nLink: ${link}`);
});
