import { createClient } from 'nestjs-halyard/client';
import { BookDto, booksController, ListedBook, RevisedBook } from '../books.js';
import type { Orm } from '../orm.js';
import type { Scene } from './scene.js';

export function staleWrites(orm: Orm, scene: Scene): void {
  describe('a stale write', () => {
    it.each([
      ['with', RevisedBook],
      ['without', BookDto],
    ])('is 412 and changes nothing, %s @Revision', async (_with, dto) => {
      const { api, read, bookUrl } = await scene([booksController(orm.books, dto)]);
      const copy = await createClient(api.origin).get(bookUrl);

      await copy.submit('update', { title: 'Youth' });

      await expect(copy.submit('update', { title: 'Victory' })).rejects.toMatchObject({ status: 412 });
      await expect(copy.submit('remove')).rejects.toMatchObject({ status: 412 });
      expect((await read(bookUrl)).title).toBe('Youth');
    });

    it("is 412 from a list's copy, where the revision is in the links", async () => {
      const { api, read, bookIds, bookUrl } = await scene([booksController(orm.books, ListedBook)]);
      const list = await createClient(api.origin).get('/books');
      const copy = list.embedded('item').find(({ data }) => data.id === bookIds[0]);

      await copy.submit('update', { title: 'Youth' });

      await expect(copy.submit('update', { title: 'Victory' })).rejects.toMatchObject({ status: 412 });
      expect((await read(bookUrl)).title).toBe('Youth');
    });
  });
}
