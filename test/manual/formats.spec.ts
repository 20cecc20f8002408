import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule } from './formats/library.js';
import { TeaController } from './formats/tea.js';

const shows = pageAt('docs/formats.md');
const JSON_API = 'application/vnd.api+json';

it('gives one book in each format', async () => {
  const api = await start('express', { hal: false, imports: [AppModule] });
  const types = {
    'hal-book': 'application/hal+json',
    'hal-forms-book': 'application/prs.hal-forms+json',
    'json-ld-book': 'application/ld+json',
    'json-api-book': JSON_API,
  };
  for (const [name, accept] of Object.entries(types)) {
    const book = await api.get('/books/1', { accept });
    expect([shows(name, api, book), book.type]).toEqual([200, accept]);
  }
  const context = await api.get('/contexts/1.0.0/book.jsonld');
  expect([shows('json-ld-context', api, context), context.text]).toEqual([200, expect.stringContaining('schema.org')]);

  const headers = { accept: JSON_API, 'content-type': JSON_API };
  const rename = (title: string) =>
    api.call('PATCH', '/books/1', { data: { type: 'book', id: '1', attributes: { title } } }, headers);
  expect(shows('json-api-refusal', api, await rename(''))).toBe(400);
  expect((await rename('Sands')).json.data.attributes.title).toBe('Sands');
});

it("converts a template's strings", async () => {
  const api = await start('express', { controllers: [TeaController] });
  expect((await api.call('POST', '/tea', { cups: '2', milk: 'false' })).json).toEqual({ cups: 2, milk: false });
});
