import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AlbumsController, Covers } from './uploads/albums.js';

const shows = pageAt('docs/uploads.md');

it('takes a cover with its details', async () => {
  const api = await start('express', { controllers: [AlbumsController], providers: [Covers] });
  async function upload(type: string, bytes: string, fields: object = {}) {
    const body = new FormData();
    body.set('image', new Blob([bytes], { type }), 'cover.png');
    for (const [name, value] of Object.entries({ caption: 'Harbour', ...fields })) body.set(name, value);
    const response = await fetch(`${api.origin}/albums/1/cover`, { method: 'POST', body });
    return { status: response.status, json: response.ok ? undefined : await response.json() };
  }

  shows('link', api, { json: (await api.get('/albums/1')).json._links.set_cover });
  expect((await upload('image/png', 'pixels')).status).toBe(204);
  expect(shows('no-image', api, await upload('application/pdf', 'pages'))).toBe(400);
  expect((await upload('image/png', 'x'.repeat(2_000_001))).status).toBe(413);

  await upload('image/png', 'pixels', { 'crop[left]': '10', 'crop[top]': '0' });
  await upload('image/png', 'pixels', { crop: '{"left":10,"top":0}' });
  const cover = { id: 1, bytes: Buffer.from('pixels'), caption: 'Harbour' };
  const cropped = { ...cover, crop: { left: 10, top: 0 } };
  expect(api.app.get(Covers).saved).toEqual([cover, cropped, cropped]);
});
