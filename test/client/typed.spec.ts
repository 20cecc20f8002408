import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { finish } from '../support/command.js';
import { openShop, type Shop } from '../support/shop.js';
import { compile, typedProject } from '../support/typed-project.js';

const MISTAKES: [code: string, wording: RegExp][] = [
  ["order.can('refnud')", /'"refnud"' is not assignable to parameter of type '.*"refund"/],
  ["order.whyNot('customer')", /'"customer"' is not assignable to parameter of type '.*"refund"/],
  ["order.submit('refnud', { amountCents: 1 })", /'"refnud"' is not assignable to parameter of type '.*"refund"/],
  ["order.submit('pya')", /'"pya"' is not assignable to parameter of type '.*"pay"/],
  ["order.follow('pay')", /'"pay"' is not assignable to parameter of type '.*"customer"/],
  ["root.follow('ordres', { status: 'paid' })", /'"ordres"' is not assignable to parameter of type '.*"orders"/],
  ["order.embedded('customers')", /'"customers"' is not assignable to parameter of type '.*"customer"/],
  ["order.submit('refund', { amountCent: 1 })", /does not exist in type 'Refund'. Did you mean to write 'amountCents'/],
  ["order.submit('refund', {})", /Property 'amountCents' is missing/],
  ["order.submit('refund')", /Expected 2-3 arguments, but got 1/],
  ["order.submit('pay', { now: true })", /not assignable to parameter of type 'undefined'/],
  ["order.request('ship', { trackingNumber: 7 })", /Type 'number' is not assignable to type 'string'/],
  ["product.submit('upload_image', { image: 'kettle.png' })", /Type 'string' is not assignable to type '.*Blob/],
  ["root.follow('orders', { statsu: 'paid' })", /'statsu' does not exist in type 'OrderQuery'. Did you mean/],
  ["root.href('orders', { status: 'payed' })", /Type '"payed"' is not assignable to type '.*"paid"/],
  ["root.follow('orders', {}, { embed: ['product'] })", /Type '"product"' is not assignable to type '"products"'/],
  ["orders.items({ embed: ['product'] })", /Type '"product"' is not assignable to type '"products"'/],
  ["orders.items({ rel: 'itme' })", /Type '"itme"' is not assignable to type '.*"item"/],
  ["order.follow('customer', { id: 1 })", /Type 'number' is not assignable to type 'never'/],
  ['order.data.totalCent', /does not exist on type 'Order'. Did you mean 'totalCents'/],
  ['order.data._links', /'_links' does not exist on type 'Order'/],
];

const DECLARATIONS = [
  "import type * as shop from './api.js';",
  'declare const root: shop.RootResource, orders: shop.OrderCollectionResource;',
  'declare const order: shop.OrderResource, product: shop.ProductResource;',
].join(' ');

describe("a front end with the shop's generated types", () => {
  let shop: Shop;
  let folder: string;
  let errors: string[];

  beforeAll(async () => {
    shop = await openShop('express');
    folder = await typedProject(shop.origin, ['story.ts', 'inferred.ts', 'orders.tsx', 'page.tsx']);
    writeFileSync(join(folder, 'mistakes.ts'), [DECLARATIONS, ...MISTAKES.map(([code]) => `${code};`)].join('\n'));
    errors = await compile(folder);
  }, 180_000);

  it('compiles, with each type inferred', () => {
    expect(errors.filter((error) => !error.startsWith('mistakes.ts'))).toEqual([]);
  });

  it('places, pays and refunds an order', async () => {
    const story = JSON.stringify(pathToFileURL(resolve(folder, 'story.js')));
    const call = `(await import(${story})).placePayAndRefund(...${JSON.stringify([shop.origin, shop.tokens])})`;
    const program = `console.log(JSON.stringify(await ${call}))`;
    const { stdout, stderr } = await finish(spawn(process.execPath, ['--input-type=module', '-e', program]));
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual({
      statuses: ['placed', 'paid', 'refunded'],
      isTea: true,
      whyNot: 'The order has been refunded in full.',
    });
  });

  it.each(MISTAKES.map(([code, wording], index) => ({ code, wording, line: index + 2 })))(
    'gets one short error for $code',
    ({ wording, line }) => {
      const here = errors.filter((error) => error.startsWith(`mistakes.ts(${line},`));
      expect(here).toEqual([expect.stringMatching(wording)]);
      expect(here[0].length).toBeLessThan(300);
    },
  );
});
