import { pageAt, read } from '../support/manual.js';
import { start, type Api } from '../support/start.js';
import { Lamps, LampsController, Mailer, StampedLampsController } from './bodies/lamps.js';
import { requireSignatures, serveOldUrls, signatureOf, TracingFilter } from './bodies/main.js';

const shows = pageAt('docs/bodies.md');
const type = (name: string) => ({ 'content-type': `application/${name}` });

const open = (prepare, controller: any = LampsController) =>
  start('express', {
    controllers: [controller],
    providers: [Lamps, Mailer],
    prepare(app) {
      app.use((request, _response, next) => {
        request.user = { id: 7, isAdmin: request.headers.authorization === 'Bearer admin' };
        next();
      });
      prepare(app);
    },
  });

describe('lamps', () => {
  let api: Api;
  beforeAll(async () => {
    api = await open(serveOldUrls);
    await api.call('POST', '/lamps', { name: 'Globe', note: 'Brass', stock: 5 });
  });

  it('refuse a wrong body', async () => {
    expect(shows('refused', api, await api.call('POST', '/lamps', { stock: -1, colour: 'red' }))).toBe(400);
  });

  it('change only in what was sent', async () => {
    const patch = async (body) => (await api.call('PATCH', '/lamps/1', body)).json;
    expect(await patch({ name: 'Orb' })).toMatchObject({ name: 'Orb', note: 'Brass', stock: 5 });
    expect(await patch({ note: null })).toMatchObject({ name: 'Orb', note: null, stock: 5 });
    expect(await patch({ stock: 0 })).toMatchObject({ name: 'Orb', note: null, stock: 0 });
    expect(api.app.get(Mailer).announced).toEqual([1, 1, 1]);
  });

  it('take a delivery as a form, as XML and as JSON', async () => {
    const deliver = (body, headers) => api.call('POST', '/lamps/1/deliveries', body, headers);
    const page = read('docs/bodies.md');
    const [form, xml] = [/-d '(batch=.*?)'/.exec(page)![1], /-d '(<delivery.*?)'/.exec(page)![1]];
    expect((await deliver(form, type('x-www-form-urlencoded'))).json).toMatchObject({ note: 'Batch 007', stock: 2 });
    expect((await deliver(xml, type('xml'))).json).toMatchObject({ note: 'Batch 007', stock: 4 });
    const { json } = await deliver({ batch: '008', quantity: 1 }, type('json'));
    expect(json.stock).toBe(5);
    shows('form-link', api, { json: json._links.receive });
    expect(shows('unsupported', api, await deliver('007,2', { 'content-type': 'text/csv' }))).toBe(415);
  });

  it.each([
    ['json', { batch: '009', quantity: 500 }],
    ['x-www-form-urlencoded', 'batch=009&quantity=500'],
    ['xml', '<delivery batch="009" quantity="500"/>'],
  ])('show a guard a body in %s', async (name, body) => {
    const statusAs = async (authorization: string) =>
      (await api.call('POST', '/lamps/1/deliveries', body, { ...type(name), authorization })).status;
    expect([await statusAs('Bearer clerk'), await statusAs('Bearer admin')]).toEqual([403, 200]);
  });

  it('take a merge patch at an old URL', async () => {
    expect((await api.call('PATCH', '/lights/1', { name: 'Moon' }, type('merge-patch+json'))).json.name).toBe('Moon');
  });
});

it('checks the signature of any JSON, and traces a problem', async () => {
  const api = await open((app) => requireSignatures(app.useGlobalFilters(new TracingFilter())));
  const send = (body: string, signature = signatureOf(body)) =>
    api.call('POST', '/lamps', body, { ...type('hal+json'), signature, 'x-trace-id': '4bf92f35' });
  expect((await send('{"name":"Orb"}')).status).toBe(201);
  expect((await send('{"name":"Orb"}', 'wrong')).status).toBe(403);
  expect(shows('traced', api, await send('{}'))).toBe(400);
});

it('keeps what a pipe adds to a PATCH', async () => {
  const api = await open((app) => app.get(Lamps).save({ name: 'Globe', stock: 5 }), StampedLampsController);
  const { json } = await api.call('PATCH', '/stamped-lamps/1', { name: 'Orb' });
  expect(json).toMatchObject({ name: 'Orb', stock: 5, updatedBy: 7 });
  expect([(await api.call('PATCH', '/stamped-lamps/1', { id: 2 })).json.id, api.logs.warn]).toEqual([1, []]);
});
