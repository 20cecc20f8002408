import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule as Songs } from './songs.js';

const shows = pageAt('docs/collections.md');

it('runs the example of paging', async () => {
  const api = await start('express', { hal: false, imports: [Songs] });
  expect(shows('page', api, await api.get('/songs?genre=jazz&size=1&page=2'))).toBe(200);
});
