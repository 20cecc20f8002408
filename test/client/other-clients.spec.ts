import { execFile } from 'node:child_process';
import { copyFile, mkdir, mkdtemp, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createConfig, lintFromString } from '@redocly/openapi-core';
import { Validator } from '@seriousme/openapi-schema-validator';
import { expand } from '../support/json-ld.js';
import { openShop, type Shop } from '../support/shop.js';
import { platforms } from '../support/start.js';

const require = createRequire(import.meta.url);
const node = (...args: string[]) =>
  promisify(execFile)(process.execPath, args).catch((error) => Promise.reject(new Error(error.stdout + error.stderr)));

const newOrder = { address: '1 Quay Street', lines: [{ productId: 1, quantity: 2 }] };

describe.each(platforms)("the shop on %s, through other people's software", (platform) => {
  let shop: Shop;
  beforeAll(async () => (shop = await openShop(platform)));

  it('ketting places and pays an order by HAL-FORMS, and searches by template', async () => {
    const { Ketting, bearerAuth } = require('ketting');
    const client = new Ketting(shop.origin);
    client.use(bearerAuth(shop.tokens.customer));

    const teas = await client.follow('products').follow('search', { category: 'tea' }).followAll('item');
    expect((await teas[0].get()).data.category).toBe('tea');

    const orders = await (await client.follow('orders')).get();
    const placed = await orders.action('create').submit(newOrder);
    const order = client.go(placed.links.get('self').href);
    await (await order.refresh()).action('pay').submit({});

    const paid = await order.refresh();
    expect([paid.data.status, paid.hasAction('pay')]).toEqual(['paid', false]);
    expect((await (await order.follow('customer')).get()).data.email).toMatch(/@/);
  });

  it('traverson walks from the root to an embedded resource, and posts', async () => {
    const traverson = require('traverson');
    const hal = require('traverson-hal');
    traverson.registerMediaType(hal.mediaType, hal);
    const from = () =>
      traverson
        .from(shop.origin)
        .jsonHal()
        .withRequestOptions({ headers: { ...shop.customer, 'content-type': 'application/json' }, proxy: false });
    const run = (builder: any, method: string, ...args: unknown[]) => promisify(builder[method].bind(builder))(...args);

    const product = await run(from().follow('orders', 'item[0]', 'products[0]'), 'getResource');
    expect(product.priceCents).toBeGreaterThan(0);
    expect((await run(from().follow('orders', 'create'), 'post', newOrder)).statusCode).toBe(201);
  });

  it('a JSON-LD processor reads an order in schema.org terms', async () => {
    const { json } = await shop.call('POST', '/orders', newOrder, { ...shop.customer, accept: 'application/ld+json' });
    expect(await expand(shop, json)).toMatchObject({
      '@type': ['https://schema.org/Order'],
      'https://schema.org/orderedItem': [{ '@list': [{ 'https://schema.org/orderQuantity': [{ '@value': 2 }] }] }],
      'https://schema.org/customer': [{ '@id': expect.stringContaining(`${shop.origin}/customers/`) }],
    });
  });

  it('kitsu, a JSON:API client, lists, creates and updates', async () => {
    const { default: Kitsu } = await import('kitsu');
    const clientFor = (headers: object) =>
      new Kitsu({
        baseURL: shop.origin,
        headers,
        pluralize: false,
        camelCaseTypes: false,
        axiosOptions: { proxy: false },
      });
    const customer = clientFor(shop.customer);

    const { data: created } = await customer.request({ method: 'POST', url: 'orders', type: 'order', body: newOrder });
    expect(created).toMatchObject({
      type: 'order',
      status: 'placed',
      customer: { data: { email: expect.stringContaining('@') } },
    });
    const changed = await customer.request({
      method: 'PATCH',
      url: `orders/${created.id}`,
      type: 'order',
      body: { id: created.id, note: 'Ring twice' },
    });
    expect(changed.data.note).toBe('Ring twice');
    expect((await customer.get('products', { params: { size: 2 } })).data).toHaveLength(2);
    await expect(
      customer.request({ method: 'POST', url: 'orders', type: 'order', body: { ...newOrder, lines: [] } }),
    ).rejects.toMatchObject({
      errors: [{ source: { pointer: '/data/attributes/lines' } }],
    });
  });

  it('an OpenAPI validator accepts its description', async () => {
    expect(await new Validator().validate((await shop.get('/openapi.json')).json)).toEqual({ valid: true });
  });

  it("its description passes Redocly's recommended rules, without a warning", async () => {
    const config = await createConfig({ extends: ['recommended'] });
    const brokenIn = async (document: object) =>
      (await lintFromString({ source: JSON.stringify(document), config })).map(
        ({ ruleId, location }) => `${ruleId} ${location[0].pointer}`,
      );
    const { json: document } = await shop.get('/openapi.json');
    expect(await brokenIn(document)).toEqual([]);
    expect(await brokenIn({ ...document, security: undefined })).toContain('security-defined #/paths/~1orders/post');
  });

  it('its description asks for a token exactly where the guards do', async () => {
    const { paths, security } = (await shop.get('/openapi.json')).json;
    for (const [path, item] of Object.entries<object>(paths)) {
      for (const [method, operation] of Object.entries(item)) {
        const { status } = await shop.call(method.toUpperCase(), path.replace('{id}', '1'));
        const needsToken = (operation.security ?? security).every((way: object) => 'bearer' in way);
        expect([method, path, needsToken]).toEqual([method, path, status === 401]);
      }
    }
  });
});

it('a client generated by openapi-typescript type-checks, signs in and places an order', async () => {
  const shop = await openShop('express');
  // Below the project, so that the program finds openapi-fetch.
  await mkdir('.scratch', { recursive: true });
  const folder = await mkdtemp('.scratch/client-');
  try {
    await node(
      'node_modules/openapi-typescript/bin/cli.js',
      `${shop.origin}/openapi.json`,
      '-o',
      join(folder, 'shop.ts'),
    );
    await copyFile('test/client/generated/place-order.ts', join(folder, 'place-order.ts'));
    await node(
      'node_modules/typescript/bin/tsc',
      '--ignoreConfig',
      '--strict',
      '--skipLibCheck',
      '--module',
      'nodenext',
      '--types',
      'node',
      join(folder, 'place-order.ts'),
    );
    const { stdout } = await node(join(folder, 'place-order.js'), shop.origin, shop.tokens.staff);
    expect(JSON.parse(stdout)).toEqual({
      anonymous: 401,
      refused: ['#/lines'],
      status: 'placed',
      items: 2,
      pay: 'POST',
      paid: 'paid',
    });
  } finally {
    await rm(folder, { recursive: true });
  }
}, 180_000);
