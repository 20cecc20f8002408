import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { BookingsController, JobsController } from './links/bookings.js';
import {
  AddressesController,
  CustomersController,
  InvoicesController,
  ProductsController,
  Reminders,
} from './links/invoices.js';
import { OrdersController } from './links/orders.js';
import { ParcelsController } from './links/parcels.js';

const shows = pageAt('docs/links.md');

it('makes links of routes', async () => {
  const api = await start('express', { controllers: [OrdersController] });
  expect(shows('order', api, await api.get('/orders/1'))).toBe(200);
  shows('routes', api, api.logs.log.filter((line) => line.includes('(OrdersController.')).join('\n'));
  expect((await api.get('/')).json._links.orders.href).toBe('/orders');
  expect((await api.call('POST', '/orders/1/pay', { card: 'visa' })).json.paid).toBe(true);
});

describe('the further examples', () => {
  let api;
  const post = (path, headers?) => api.call('POST', path, undefined, headers);
  beforeAll(async () => {
    const billing = [InvoicesController, CustomersController, ProductsController, AddressesController];
    const controllers = [...billing, ParcelsController, BookingsController, JobsController];
    api = await start('express', { controllers, providers: [Reminders] });
  });

  it('start with no warning', () => expect(api.logs.warn).toEqual([]));

  it('link resources to each other', async () => {
    expect(shows('invoice', api, await api.get('/invoices/1'))).toBe(200);
    expect(shows('customer', api, await api.get('/customers/7'))).toBe(200);
    expect(shows('parcel', api, await api.get('/parcels/AB12'))).toBe(200);
    const { json } = await api.get('/customers/7/addresses');
    expect(json._embedded.item[0]._links.self.href).toBe('/customers/7/addresses/2');
    expect(api.app.get(Reminders).textFor(1)).toBe('Your invoice is at /invoices/1');
  });

  it('describe an action', async () => {
    const { _links } = (await api.get('/bookings/1')).json;
    shows('described', api, { json: _links.cancel });
    expect(_links.receipt.href).toBe('/bookings/1/receipt');
    expect(shows('receipt', api, await api.get('/bookings/1/receipt'))).toBe(200);
  });

  it('book once for one key', async () => {
    shows('retriable', api, { json: (await api.get('/')).json._links.book });
    const book = async (key) => (await post('/bookings', { 'idempotency-key': key })).json.id;
    expect([await book('a'), await book('a'), await book('b')]).toEqual([1, 1, 2]);
  });

  it('give each kind of result', async () => {
    expect(await post('/bookings/1/archive')).toMatchObject({ status: 204, text: '' });
    expect(shows('paid', api, await post('/bookings/1/pay'))).toBe(200);
    expect((await post('/bookings/1/refund')).json.cents).toBe(-4500);
    expect(await post('/bookings/1/export')).toMatchObject({ status: 202, headers: { location: '/jobs/7' } });
  });
});
