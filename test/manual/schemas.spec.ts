import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule } from './schemas/books.js';

const shows = pageAt('docs/schemas.md');
const reader = { authorization: 'Bearer reader' };

let api;
beforeAll(async () => void (api = await start('express', { hal: false, imports: [AppModule] })));

it('starts with no warning', () => expect(api.logs.warn).toEqual([]));

it("publishes a body's rules, to callers whom the global guard refuses too", async () => {
  const { create } = (await api.get('/books', reader)).json._links;
  shows('create-link', api, { json: create });
  const schema = await api.get(create.body.$ref);
  expect([shows('new-book', api, schema), (await api.get('/books')).status]).toEqual([200, 403]);
  expect(schema.headers['cache-control']).toContain('public');
});

it('gives a form its hints', async () => {
  const { ui } = (await api.get('/books/1', reader)).json._links.review;
  shows('hints', api, { json: ui });
  expect(ui.reviewerId.options.href).toBe('/authors');
});

it('enforces a stated body', async () => {
  const send = async (body) => (await api.call('POST', '/books/import', body, reader)).status;
  expect([await send([{ title: 'Youth' }]), await send([{ title: 7 }])]).toEqual([200, 400]);
  expect((await api.get('/schemas/1.0.0/new-book-list.json')).json.type).toBe('array');
});
