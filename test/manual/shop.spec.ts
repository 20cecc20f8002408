import { pageAt } from '../support/manual.js';
import { openShop } from '../support/shop.js';

const shows = pageAt('docs/shop.md');

it("shows a customer's root, and why staff cannot refund an order", async () => {
  const shop = await openShop('express');
  const root = await shop.get('/', shop.customer);
  shows('root', shop, { json: JSON.parse(root.text.replaceAll(shop.origin, 'http://127.0.0.1:3000')) });
  const ofStaff = (await shop.get('/', shop.staff)).json._links;
  expect([root.status, ofStaff.customers.href, ofStaff.me]).toEqual([200, '/customers', undefined]);

  const { _withheld, _links } = (await shop.get('/orders/1', shop.staff)).json;
  shows('withheld', shop, { json: { _withheld } });
  expect(_links.refund).toBeUndefined();
  expect((await shop.call('POST', '/orders/1/refund', { amountCents: 1 }, shop.staff)).json).toMatchObject({
    status: 409,
    detail: _withheld.refund.reason,
  });
  const own = await shop.get('/orders/1', shop.customer);
  expect([own.status, own.json._withheld]).toEqual([200, undefined]);
});
