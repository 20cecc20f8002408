import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule as FirstScreen } from './first/books.js';

const shows = pageAt('README.md');

it("runs the README's example", async () => {
  const api = await start('express', { hal: false, imports: [FirstScreen] });
  const lend = async () => (await api.call('POST', '/books/1/lend', { borrower: 'reader@example.com' })).status;
  expect(shows('first-book', api, await api.get('/books/1'))).toBe(200);
  expect([await lend(), await lend()]).toEqual([200, 409]);
});
