import { createClient } from 'nestjs-halyard/client';
import { describeWithNginx, gzippingProxy } from '../support/nginx.js';
import { platforms, start } from '../support/start.js';
import { BookDto, booksController, RevisedBook } from './books.js';

describeWithNginx('behind nginx with gzip on', () => {
  describe.each(platforms)('on %s', (platform) => {
    it.each([
      ['with', RevisedBook],
      ['without', BookDto],
    ])('a fresh write succeeds and a stale one is 412, %s @Revision', async (_with, dto) => {
      const rows = new Map([['1', { id: 1, title: 'Typhoon', stock: 40, revision: 1 }]]);
      const row = rows.get('1');
      const books = {
        findAll: () => [...rows.values()],
        findOne: (id) => rows.get(id),
        update: (id, { title }) => Object.assign(rows.get(id), { title, revision: row.revision + 1 }),
        remove: (id) => void rows.delete(id),
      };
      const api = await start(platform, { controllers: [booksController(books, dto)] });
      const client = createClient(await gzippingProxy(api.origin));

      async function expectWeakened({ response: { headers } }) {
        const strong = (await api.get('/books/1', { host: new URL(mine.url).host })).headers.etag;
        expect([headers.get('content-encoding'), headers.get('etag')]).toEqual(['gzip', `W/${strong}`]);
      }

      const [mine, theirs] = [await client.get('/books/1'), await client.get('/books/1')];
      await expectWeakened(mine);

      const written = await theirs.submit('update', { title: 'Youth' });
      await expectWeakened(written);
      await written.submit('update', { title: 'Victory' });

      await expect(mine.submit('update', { title: 'Chance' })).rejects.toMatchObject({ status: 412 });
      await expect(mine.submit('remove')).rejects.toMatchObject({ status: 412 });
      expect(rows.get('1').title).toBe('Victory');
    });
  });
});
