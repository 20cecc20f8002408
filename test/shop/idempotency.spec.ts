import { randomUUID } from 'node:crypto';
import { createClient } from 'nestjs-halyard/client';
import { describeShop } from '../support/shop-setups.js';
import { visit, type Visitor } from '../support/shop-visitor.js';
import { bearer, type Shop } from '../support/shop.js';

const BODY = { address: 'Pier 4', lines: [{ productId: 1, quantity: 1 }] };

describeShop('placing an order', (open) => {
  let shop: Shop, staff: Visitor, key: string, before: number;
  const total = async () => (await staff.get('/orders?size=1')).total;
  const added = async () => (await total()) - before;
  const place = (body: unknown = BODY, headers = {}) =>
    shop.call('POST', '/orders', body, { ...shop.customer, 'idempotency-key': key, ...headers });

  beforeAll(async () => {
    shop = await open();
    staff = visit(shop, shop.staff);
  });
  beforeEach(async () => ([key, before] = [randomUUID(), await total()]));
  afterEach(() => expect(shop.logs.error).toEqual([]));

  it('happens once for one key, and each repeat gets the same answer', async () => {
    const answers = [...(await Promise.all(Array.from({ length: 20 }, () => place()))), await place()];

    const [{ json }] = answers;
    for (const answer of answers) {
      expect([answer.status, answer.headers.location, answer.json]).toEqual([201, json._links.self.href, json]);
      expect(answer.text).not.toMatch(/idempotencyKey|bodyHash/);
    }
    expect(await added()).toBe(1);
  });

  it('happens each time with no key, or with a new one', async () => {
    for (const headers of [{}, {}, { 'idempotency-key': key }, { 'idempotency-key': key.toUpperCase() }]) {
      expect((await shop.call('POST', '/orders', BODY, { ...shop.customer, ...headers })).status).toBe(201);
    }
    expect(await added()).toBe(4);
  });

  it("happens once when Halyard's client sends its request twice", async () => {
    const root = await createClient(shop.origin, { headers: shop.customer }).root();
    const { headers } = (await root.follow('orders')).request('create', BODY);

    expect((await place(BODY, { ...headers })).json).toEqual((await place(BODY, { ...headers })).json);
    expect(headers).toHaveProperty('idempotency-key');
    expect(await added()).toBe(1);
  });

  it('is repeated by the same values in another spelling', async () => {
    const { json } = await place();
    const respelt = '{ "note": null, "lines": [{ "productId": 1 }],\r\n  "address": "Pier\\u00204" }';
    const jsonApi = { data: { type: 'order', attributes: BODY } };

    expect((await place(respelt)).json).toEqual(json);
    expect(
      (await place(jsonApi, { 'content-type': 'application/vnd.api+json', accept: 'application/hal+json' })).json,
    ).toEqual(json);
  });

  it('gives a late repeat the order as it is now, even if its product is withdrawn', async () => {
    const body = { ...BODY, lines: [{ productId: 5 }] };
    const customer = visit(shop, shop.customer);
    const edited = await customer.submit((await place(body)).json, 'update', { address: 'Pier 5' });
    const paid = await customer.submit(edited, 'pay');
    await staff.submit(await staff.get('/products/5'), 'update', { onSale: false });

    expect(await place(body)).toMatchObject({ status: 201, json: paid });
    expect(await added()).toBe(1);
  });

  it.each([
    { address: 'Pier 5' },
    { note: 'Ring' },
    { lines: [{ productId: 2, quantity: 1 }] },
    { lines: [{ productId: 1, quantity: 2 }] },
    { lines: [{ productId: 99_999 }] },
  ])('is refused with a used key and another body: %j', async (change) => {
    const { id } = (await place()).json;

    expect((await place({ ...BODY, ...change })).json).toMatchObject({
      status: 422,
      detail: `This Idempotency-Key placed order ${id}, with another body. Send a new key for a new order.`,
    });
    expect(await added()).toBe(1);
  });

  it('does not use up the key when it fails', async () => {
    expect((await place({ ...BODY, lines: [{ productId: 99_999 }] })).status).toBe(400);
    expect((await place()).status).toBe(201);
  });

  it("keeps each customer's keys apart", async () => {
    const { token } = await staff.submit(await staff.get('/customers/2'), 'issue_token');
    const answers = [await place(), await place(BODY, bearer(token)), await place(), await place(BODY, bearer(token))];

    expect(answers.map(({ json }) => json.customerId)).toEqual([1, 2, 1, 2]);
    expect(await added()).toBe(2);
  });

  it('is refused with a key that is empty, too long, not ASCII, or sent twice', async () => {
    for (const bad of ['', 'x'.repeat(256), 'two words', 'a\tb', 'café', ['one', 'two']]) {
      const { status, json } = await place(BODY, { 'idempotency-key': bad });
      expect([bad, status, json.detail]).toEqual([
        bad,
        400,
        expect.stringMatching(/^Idempotency-Key must .* 1 to 255/),
      ]);
    }
    expect(await added()).toBe(0);
  });

  it.each(['0', 'x'.repeat(255), '"quoted"', "';--%_\\$1:key?"])('takes a key as it is: %#', async (odd) => {
    key = odd;
    expect([(await place()).status, (await place()).status, await added()]).toEqual([201, 201, 1]);
  });
});
