import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule } from './reference/books.js';

const shows = pageAt('docs/wire-format.md');

it('shows each kind of document, a refusal and OPTIONS', async () => {
  const api = await start('express', { hal: false, imports: [AppModule] });
  const book = await api.get('/books/1');
  expect([
    shows('book', api, book),
    shows('withheld', api, await api.get('/books/2')),
    shows('collection', api, await api.get('/books?size=1')),
    shows('root', api, await api.get('/')),
    shows('schema', api, await api.get(book.json._links.lend.body.$ref)),
    shows('refused', api, await api.call('POST', '/books/1/lend', { borrower: 'erik' })),
    shows('options', api, await api.call('OPTIONS', '/books/1/lend')),
  ]).toEqual([200, 200, 200, 200, 200, 400, 200]);

  expect(book).toMatchObject({
    type: 'application/hal+json',
    headers: { 'cache-control': 'private, no-cache', vary: 'Accept', link: expect.stringContaining(book.json.$schema) },
  });
  expect(await api.get('/books/1', { accept: 'application/json' })).toMatchObject({
    type: 'application/json',
    json: book.json,
  });
  expect((await api.call('POST', '/books/1/lend', { borrower: 'erik@example.com' })).headers).toMatchObject({
    'content-location': '/books/1',
    link: expect.stringContaining('</books>; rel="invalidates"'),
  });
});
