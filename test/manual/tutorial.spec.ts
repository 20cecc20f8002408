import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule as Tutorial } from './app.module.js';
import { borrowEverything } from './borrow.js';

const shows = pageAt('docs/tutorial.md');

it('runs the tutorial', async () => {
  const api = await start('express', { hal: false, imports: [Tutorial] });
  const statuses = [
    shows('root', api, await api.get('/')),
    shows('body-schema', api, await api.get('/schemas/1.0.0/create-book.json')),
    shows('refused', api, await api.call('POST', '/books', { title: '', year: 1903 })),
    shows('created', api, await api.call('POST', '/books', { title: 'The Riddle of the Sands', year: 1903 })),
    shows('too-long', api, await api.call('POST', '/books/1/lend', { borrower: 'reader@example.com', days: 14 })),
  ];
  expect(statuses).toEqual([200, 200, 400, 201, 400]);
  expect(api.logs.warn).toEqual([]);

  await borrowEverything(api.origin);
  const { json } = await api.call('PATCH', '/books/1', { year: 1904 });
  expect([json.title, json.onLoan, json._links.lend]).toEqual(['The Riddle of the Sands', true, undefined]);
});
