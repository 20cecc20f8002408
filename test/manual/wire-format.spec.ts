import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule as Tutorial } from './app.module.js';
import { AppModule as FirstScreen } from './first/books.js';

const shows = pageAt('docs/wire-format.md');

it('shows a document, a refusal and OPTIONS', async () => {
  const first = await start('express', { hal: false, imports: [FirstScreen] });
  const api = await start('express', { hal: false, imports: [Tutorial] });
  expect([
    shows('first-book', first, await first.get('/books/1')),
    shows('refused', api, await api.call('POST', '/books', { title: '', year: 1903 })),
    shows('options', api, await api.call('OPTIONS', '/books')),
  ]).toEqual([200, 400, 200]);
});
