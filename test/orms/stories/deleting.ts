import { BookDto, booksController } from '../books.js';
import type { ById, Orm } from '../orm.js';
import { BOOKS, propertiesOf, type Scene } from './scene.js';

export function deleting(orm: Orm, scene: Scene): void {
  const serve = (remove: ById) => scene([booksController({ ...orm.books, remove }, BookDto)]);

  describe('a DELETE', () => {
    it.each(Object.entries(orm.removals))('by %s is 204, and the book is gone', async (_way, remove) => {
      const { api, logged, bookUrls } = await serve(remove);
      for (const url of bookUrls) {
        const { status, text } = await api.call('DELETE', url);
        expect([status, text, api.logs.error]).toEqual([204, '', []]);
        expect((await api.get(url)).status).toBe(404);
      }
      expect(logged(/BooksController\.remove/).length).toBeLessThanOrEqual(1);
    });

    for (const [way, remove] of Object.entries(orm.removalsGivingTheBook ?? {})) {
      it(`by ${way} gives the book a last time, with no actions`, async () => {
        const { api, bookIds, bookUrl } = await serve(remove);
        const { status, json } = await api.call('DELETE', bookUrl);
        expect([status, propertiesOf(json)]).toEqual([200, { ...BOOKS[0], id: bookIds[0] }]);
        expect([json._links.update, json._links.remove]).toEqual([undefined, undefined]);
        expect((await api.get(bookUrl)).status).toBe(404);
      });
    }
  });
}
