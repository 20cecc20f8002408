import { diffVersions } from '../index.js';

const input = (properties, required = []) => ({ direction: 'input', schema: { type: 'object', properties, required } });
const output = (properties) => ({ direction: 'output', schema: { type: 'object', properties } });
const text = () => ({ type: 'string' });

const shop = (version = '1.0.0'): any => ({
  format: 1,
  version,
  schemas: {
    root: output({ title: text() }),
    order: output({ note: text() }),
    'order-collection': output({ total: { type: 'integer' } }),
    payment: input({ card: text() }, ['card']),
    filter: input({ status: text() }),
  },
  rels: {
    root: { orders: { method: 'GET', target: 'order-collection' } },
    'order-collection': { search: { method: 'GET', query: 'filter', target: 'order-collection' } },
    order: {
      self: { method: 'GET', target: 'order' },
      pay: { method: 'POST', body: 'payment', target: 'order', content_types: ['application/json', 'text/xml'] },
      cancel: { method: 'DELETE' },
    },
  },
  contexts: {
    order: { '@context': { note: 'https://schema.org/text', to: { '@id': 'urn:to', '@context': { zip: 'urn:zip' } } } },
  },
});

function diff(change, from = '1.0.0', to = from) {
  const after = shop(to);
  const result = change(after, after.rels.order);
  return diffVersions(shop(from), result?.format ? result : after);
}
const lines = ({ changes }) => changes.map(({ effect, subject, message }) => `${effect} ${subject}: ${message}`);
const renamed = (snapshot, from, to) => JSON.parse(JSON.stringify(snapshot).replaceAll(`"${from}"`, `"${to}"`));

it.each<[string, (snapshot, order) => unknown]>([
  ['breaking rel cancel of order: was removed', (_, order) => delete order.cancel],
  ['breaking rel cancel of order: was renamed to revoke', (it) => renamed(it, 'cancel', 'revoke')],
  ['compatible rel ship of order: was added', (_, order) => (order.ship = { method: 'POST' })],
  ['breaking rel pay of order: its method went from POST to PUT', (_, order) => (order.pay.method = 'PUT')],
  ['breaking rel self of order: is now an array of links', (_, order) => (order.self.many = true)],
  ['breaking rel pay of order: no longer reads text/xml', (_, order) => order.pay.content_types.pop()],
  ['compatible rel pay of order: now also reads text/csv', (_, order) => order.pay.content_types.push('text/csv')],
  ['breaking rel cancel of order: now requires a body, payment', (_, order) => (order.cancel.body = 'payment')],
  ['breaking rel self of order: now requires a query, payment', (_, order) => (order.self.query = 'payment')],
  ['compatible rel self of order: now takes an optional query, filter', (_, order) => (order.self.query = 'filter')],
  ['breaking rel pay of order: no longer takes a body', (_, order) => delete order.pay.body],
  ['breaking rel pay of order: no longer answers with order', (_, order) => delete order.pay.target],
  ['compatible rel cancel of order: now answers with order', (_, order) => (order.cancel.target = 'order')],
  ['unjudged rel pay of order: its scope changed', (_, order) => (order.pay.scope = 'staff')],
  ['breaking input filter: status: is now required', ({ schemas }) => schemas.filter.schema.required.push('status')],
  ['breaking output order: note: was removed', ({ schemas }) => (schemas.order = output({}))],
  ['breaking output root: title: was removed', ({ schemas }) => (schemas.root = output({}))],
  ['unjudged output root: was removed', ({ schemas }) => delete schemas.root],
  ['compatible output receipt: was added', ({ schemas }) => (schemas.receipt = output({}))],
  ['breaking context order: was removed', ({ contexts }) => delete contexts.order],
  ['breaking context order: note: was removed', ({ contexts }) => delete contexts.order['@context'].note],
  [
    'compatible context order: to.city: was added',
    ({ contexts }) => (contexts.order['@context'].to['@context'].city = 'urn:city'),
  ],
  ['breaking context order: to.zip: went from "urn:zip" to "urn:code"', (it) => renamed(it, 'urn:zip', 'urn:code')],
  ['compatible context order: id: was added', ({ contexts }) => (contexts.order['@context'].id = 'urn:id')],
])('%s', (line, change) => expect(lines(diff(change))).toEqual([line]));

it('takes a reference that may now be embedded as compatible', () => {
  const [before, after] = [{}, { '@context': { name: 'urn:name' } }].map((terms) => ({
    ...shop('1.0.0'),
    contexts: { order: { '@context': { buyer: { '@id': 'urn:buyer', '@type': '@id', ...terms } } } },
  }));
  expect(lines(diffVersions(before, after))).toEqual(['compatible context order: buyer: may hold embedded resources']);
});

describe('a renamed class', () => {
  it.each([
    ['input', 'payment'],
    ['output', 'order'],
    ['output', 'order-collection'],
    ['output', 'root'],
  ])('breaks nothing: %s %s', (direction, name) => {
    expect(lines(diff((it) => renamed(it, name, 'other')))).toEqual([
      ...(name in shop().rels ? [`cosmetic document other: was at ${name}`] : []),
      `cosmetic ${direction} other: takes the place of ${name}`,
    ]);
  });

  it('is compared by content, rels and all', () => {
    const after = renamed(shop(), 'order', 'purchase');
    after.schemas.purchase.schema.properties.note.type = ['string', 'null'];
    delete after.rels.purchase.cancel;
    expect(lines(diffVersions(shop(), after))).toEqual([
      'breaking rel cancel of purchase: was removed',
      'breaking output purchase: note: type went from string to string or null',
      'cosmetic document purchase: was at order',
      'cosmetic output purchase: takes the place of order',
    ]);
  });
});

it('sees a rel move to another schema that was there all along', () => {
  expect(lines(diff((_, order) => (order.pay.body = 'filter')))).toContain('breaking input filter: card: was removed');
});

describe('the step that is due', () => {
  const CHANGES = {
    break: (_, order) => delete order.cancel,
    addition: (_, order) => (order.ship = { method: 'POST' }),
    title: ({ schemas }) => (schemas.order.schema.title = 'Order'),
    nothing: () => {},
  };

  it.each([
    ['break', '1.2.3', '2.0.0', 'major', '2.0.0', true],
    ['break', '1.2.3', '1.9.0', 'major', '2.0.0', false],
    ['break', '1.2.3', '2.0.0-rc.1', 'major', '2.0.0', true],
    ['break', '2.0.0-rc.1', '2.0.0-rc.2', 'major', '2.0.0', true],
    ['break', '2.0.0-rc.1', '2.0.0-rc.1', 'major', '2.0.0', false],
    ['break', '2.0.0', '1.0.0', 'major', '3.0.0', false],
    ['break', '0.2.3', '0.3.0', 'minor', '0.3.0', true],
    ['break', '0.2.3', '0.2.4', 'minor', '0.3.0', false],
    ['break', '0.0.3', '0.0.4', 'patch', '0.0.4', true],
    ['addition', '1.2.3', '1.2.4', 'minor', '1.3.0', false],
    ['addition', '1.2.3', '2.0.0', 'minor', '1.3.0', true],
    ['addition', '0.2.3', '0.2.4', 'patch', '0.2.4', true],
    ['title', '1.2.3', '1.2.3+build', 'patch', '1.2.4', false],
    ['nothing', '1.2.3', '1.2.3', 'none', '1.2.3', true],
  ])('for a %s from %s to %s is %s', (change, from, to, due, next, made) => {
    expect(diff(CHANGES[change], from, to)).toMatchObject({ breaking: change === 'break', step: { due, next, made } });
  });
});
