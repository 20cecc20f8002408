import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule as Tasks } from './zod/tasks.js';

const shows = pageAt('docs/zod.md');

it('runs the example of zod and Drizzle', async () => {
  const api = await start('express', { hal: false, imports: [Tasks] });
  expect(shows('zod-task', api, await api.get('/tasks/1'))).toBe(200);
  expect(shows('zod-refused', api, await api.call('POST', '/tasks', { title: '', dueAt: 'Friday' }))).toBe(400);

  await api.call('POST', '/tasks', { title: 'Tar the hull', dueAt: '2030-05-01T08:00:00Z', state: 'done' });
  await api.call('PATCH', '/tasks/2', { title: 'Paint the hull' });
  await api.call('POST', '/tasks/1/finish');
  const listed = async (query: string) => (await api.get(`/tasks${query}`)).json._embedded.item;
  expect(await listed('')).toMatchObject([{ title: 'Paint the hull', dueAt: '2030-05-01T08:00:00.000Z' }]);
  expect(await listed('?state=done')).toMatchObject([{ id: 1 }]);
  expect(api.logs.warn).toEqual([]);
});
