import { PreconditionFailedException } from '@nestjs/common';
import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { NotesController, NotesModule, StrictModule } from './conditional-requests/notes.js';

const shows = pageAt('docs/conditional-requests.md');

it('refuses a write from a stale copy', async () => {
  const api = await start('express', { imports: [NotesModule] });
  const patch = (body: object, headers?) => api.call('PATCH', '/notes/1', body, headers);
  const { headers, json: first } = await api.get('/notes/1');
  // The rest of the tag stands for the bytes, which hold the port.
  const tag = headers.etag.replace(/\..*/, '.…"');
  shows('tagged', api, `GET /notes/1\n\n200 OK\nETag: ${tag}`);
  shows('conditional', api, `PATCH /notes/1\nIf-Match: ${tag}\n\n{ "text": "Tide at seven" }`);
  expect((await api.get('/notes/1', { 'if-none-match': headers.etag })).status).toBe(304);

  const write = () => patch({ text: 'Tide at seven' }, { 'if-match': headers.etag });
  expect((await write()).status).toBe(200);
  expect(shows('stale', api, await write())).toBe(412);
  await expect(api.app.get(NotesController).update(first, { text: 'Late' })).rejects.toThrow(
    PreconditionFailedException,
  );

  const { json: second } = await api.get('/notes/1');
  expect((await patch({ ...second, id: 2 })).status).toBe(400);
  expect((await patch({ ...second, text: 'Tide at eight' })).json.text).toBe('Tide at eight');
  expect(shows('stale-revision', api, await patch({ ...second, text: 'Tide at nine' }))).toBe(409);
});

it('requires a tag, and gives one in a list', async () => {
  const api = await start('express', { hal: false, imports: [StrictModule] });
  expect(shows('untagged', api, await api.call('PATCH', '/notes/1', { text: 'Calm' }))).toBe(428);
  const [{ _links }] = (await api.get('/notes')).json._embedded.item;
  expect((await api.call('PATCH', '/notes/1', { text: 'Calm' }, { 'if-match': _links.self.etag })).status).toBe(200);
});
