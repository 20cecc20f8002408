import { BookDto, booksController } from '../books.js';
import type { Orm } from '../orm.js';
import { BOOKS, propertiesOf, type Scene } from './scene.js';

export function reading(orm: Orm, scene: Scene): void {
  describe('reading', () => {
    it('lists the books, each with its own link', async () => {
      const { read, bookIds, bookUrls } = await scene([booksController(orm.books, BookDto)]);
      const newest = (await read('/books'))._embedded.item.slice(-BOOKS.length);
      expect(newest.map(propertiesOf)).toEqual(BOOKS.map((book, index) => ({ ...book, id: bookIds[index] })));
      expect(newest.map((book) => book._links.self.href)).toEqual(bookUrls);
    });

    it('gives the declared properties of a book, with its actions, and warns of nothing', async () => {
      const { api, read, bookIds, bookUrl } = await scene([booksController(orm.books, BookDto)]);
      const book = await read(bookUrl);
      expect(propertiesOf(book)).toEqual({ ...BOOKS[0], id: bookIds[0] });
      expect(book._links).toMatchObject({ self: { href: bookUrl }, update: { href: bookUrl, method: 'PATCH' } });
      expect(api.logs.warn).toEqual([]);
    });
  });
}
