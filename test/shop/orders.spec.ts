import { jest } from '@jest/globals';
import { errorsOf, relsOf, resolve } from '../support/schemas.js';
import { describeShop } from '../support/shop-setups.js';
import { actionsOf, itemsOf, order, seededDice, visit, type Visitor } from '../support/shop-visitor.js';
import type { Shop } from '../support/shop.js';

const DAY = 24 * 60 * 60 * 1000;

describeShop('an order', (open) => {
  let shop: Shop, customer: Visitor, staff: Visitor;
  beforeAll(async () => {
    shop = await open();
    [customer, staff] = [visit(shop, shop.customer), visit(shop, shop.staff)];
  });
  afterEach(() => {
    jest.restoreAllMocks();
    expect(shop.logs.error).toEqual([]);
  });

  const placed = () => order(customer, 'Gooseneck kettle', 2);
  const paid = async () => staff.follow(await customer.submit(await placed(), 'pay'), 'self');
  const actions = async (document) => ({
    customer: actionsOf(await customer.follow(document, 'self')),
    staff: actionsOf(await staff.follow(document, 'self')),
  });

  it('is placed from the root URL alone, with a body built from the schema in the link', async () => {
    const orders = await customer.follow('orders');
    const body = await customer.fill(orders._links.create, seededDice(7));

    const created = await customer.submit(orders, 'create', body);

    expect(errorsOf(await resolve(shop, created.$schema), created)).toEqual([]);
    expect(created).toMatchObject({ status: 'placed', address: body.address, lines: body.lines });
    const products = await Promise.all(created._links.products.map(({ href }) => customer.get(href)));
    const priceOf = (line) => products.find(({ id }) => id === line.productId).priceCents * (line.quantity ?? 1);
    expect(created.totalCents).toBe(body.lines.reduce((sum, line) => sum + priceOf(line), 0));
    expect(await customer.follow(created, 'self')).toEqual(created);
  });

  it('offers each role what it can do, from placing to refund', async () => {
    const kettles = await placed();
    expect(await actions(kettles)).toEqual({ customer: ['cancel', 'pay', 'update'], staff: ['cancel', 'update'] });

    await customer.submit(kettles, 'pay');
    expect(await actions(kettles)).toEqual({ customer: ['update'], staff: ['refund', 'ship', 'update'] });

    const shipped = await staff.submit(await staff.follow(kettles, 'self'), 'ship', { trackingNumber: 'RR1234' });
    expect(shipped).toMatchObject({ status: 'shipped', trackingNumber: 'RR1234' });
    expect(shop.logs.log).toContain(`To "alice@example.com": Your order is on its way: /orders/${kettles.id}`);
    expect(await actions(kettles)).toEqual({ customer: [], staff: ['refund'] });

    const refunded = await staff.submit(shipped, 'refund', shipped._links.refund.payload);
    expect(refunded).toMatchObject({ status: 'refunded', refundableCents: 0, refunds: [{ amountCents: 13_800 }] });
    expect(await actions(kettles)).toEqual({ customer: [], staff: [] });
  });

  it('cannot be paid once it is cancelled', async () => {
    const kettles = await placed();
    expect(await customer.submit(kettles, 'cancel')).toMatchObject({ status: 'cancelled', refundableCents: 0 });
    expect((await customer.attempt(kettles._links.pay)).status).toBe(409);
  });

  it('is refunded only by staff, and by at most what is left', async () => {
    const partly = await staff.submit(await paid(), 'refund', { amountCents: 13_000, reason: 'Dented' });
    const { refund } = partly._links;
    expect(partly.status).toBe('paid');
    expect(refund).toMatchObject({
      payload: { amountCents: 800 },
      body: { properties: { amountCents: { maximum: 800 } } },
    });

    expect((await customer.attempt(refund, { amountCents: 1 })).status).toBe(403);
    for (const amountCents of [801, '801', 0, -1, 0.5, 1e300]) {
      const { status, json } = await staff.attempt(refund, { amountCents });
      expect([status, json.errors[0].pointer]).toEqual([400, '#/amountCents']);
    }
    expect(await staff.follow(partly, 'self')).toEqual(partly);
  });

  it('is refunded only within 90 days', async () => {
    const kettles = await paid();
    const now = jest.spyOn(Date, 'now').mockReturnValue(Date.parse(kettles.placedAt) + 89 * DAY);
    expect(relsOf(await staff.follow(kettles, 'self'))).toContain('refund');

    now.mockReturnValue(Date.parse(kettles.placedAt) + 90 * DAY);
    const late = await staff.follow(kettles, 'self');
    const reason = 'The time for a refund has ended.';
    expect(relsOf(late)).not.toContain('refund');
    expect(late._withheld.refund.reason).toBe(reason);
    expect((await staff.attempt(kettles._links.refund, { amountCents: 1 })).json).toMatchObject({
      status: 409,
      detail: reason,
    });
  });

  it.each([
    ['placed', 'The order has not been paid.'],
    ['cancelled', 'The order was cancelled before it was paid.'],
    ['refunded', 'The order has been refunded in full.'],
  ])('tells staff, and no customer, why it cannot be refunded when %s', async (status, reason) => {
    const [own] = itemsOf(await customer.search(await customer.follow('orders'), { status }));
    expect(own).not.toHaveProperty('_withheld');
    expect((await staff.follow(own, 'self'))._withheld).toEqual({ refund: { reason, title: 'Refund' } });
  });

  it('is shipped by XML too', async () => {
    const { href } = (await paid())._links.ship;
    const xml = '<shipment><trackingNumber>123456</trackingNumber></shipment>';
    const { json } = await shop.call('POST', href, xml, { ...shop.staff, 'content-type': 'application/xml' });
    expect(json).toMatchObject({ status: 'shipped', trackingNumber: '123456' });
  });

  it('is edited by merge patch, where null removes the note but not the address', async () => {
    const { update } = (await placed())._links;
    const patch = (body) => customer.attempt(update, body, { 'content-type': 'application/merge-patch+json' });

    await patch({ note: 'Ring twice' });
    expect((await patch({ address: 'Pier 4' })).json).toMatchObject({ address: 'Pier 4', note: 'Ring twice' });
    expect((await patch({ address: null })).status).toBe(400);
    expect((await patch({ status: 'paid' })).status).toBe(400);
    await patch({ note: null });
    expect(await customer.get(update.href)).toMatchObject({ address: 'Pier 4', note: null, revision: 4 });
  });

  it('takes back the document that was fetched, unless it has changed since', async () => {
    const { update, self } = (await placed())._links;
    const { json, headers } = await shop.get(self.href, shop.customer);

    expect((await customer.attempt(update, { ...json, note: 'First' }, { 'if-match': headers.etag })).status).toBe(200);
    expect((await customer.attempt(update, { note: 'Second' }, { 'if-match': headers.etag })).status).toBe(412);
    expect((await customer.attempt(update, { ...json, note: 'Third' })).status).toBe(409);
    expect((await customer.get(self.href)).note).toBe('First');
  });

  it('keeps the price at which it was placed, and cannot hold what is no longer on sale', async () => {
    const mugs = await order(customer, 'Enamel mug');
    const mug = await staff.get(mugs._links.products[0].href);
    await staff.submit(mug, 'update', { priceCents: 9999, onSale: false });
    expect(await customer.follow(mugs, 'self')).toMatchObject({ totalCents: 1200, lines: [{ priceCents: 1200 }] });

    const { create } = (await customer.follow('orders'))._links;
    const lines = [{ productId: 1 }, { productId: mug.id }, { productId: 99_999 }];
    const { status, json } = await customer.attempt(create, { address: 'Pier 4', lines });
    expect(status).toBe(400);
    expect(json.errors.map(({ pointer }) => pointer)).toEqual(['#/lines/1/productId', '#/lines/2/productId']);
    expect(itemsOf(await customer.search(await customer.follow('products'), { q: mug.name }))).toEqual([]);
    expect(itemsOf(await staff.search(await staff.follow('products'), { q: mug.name }))).toHaveLength(1);
  });
});
