import { ValidationPipe } from '@nestjs/common';
import { BookDto, booksController, RevisedBook } from '../books.js';
import type { Orm } from '../orm.js';
import { BOOKS, propertiesOf, type Scene } from './scene.js';

export function updating(orm: Orm, scene: Scene): void {
  describe.each(Object.entries(orm.updates))('a PATCH by %s', (_way, update) => {
    const serve = (dto, setup?) => scene([booksController({ ...orm.books, update }, dto)], setup);
    const ownPipe = { prepare: (app) => app.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true })) };

    // `stock` inherits a default through PartialType, and `subtitle` is a field that is undefined until it is sent.
    it.each([
      ["Halyard's pipe", {}],
      ["the application's pipe", ownPipe],
    ])('changes only what was sent, through %s', async (_pipe, setup) => {
      const { api, read, bookIds, bookUrl } = await serve(BookDto, setup);
      const expected = { ...BOOKS[0], id: bookIds[0] };
      for (const changes of [{ title: 'Youth' }, { subtitle: null }, { stock: 0 }]) {
        await api.call('PATCH', bookUrl, changes);
        expect(propertiesOf(await read(bookUrl))).toEqual(Object.assign(expected, changes));
      }
    });

    it('answers with a nullable column as it is, where all else was sent', async () => {
      const { api, read, bookUrl } = await serve(BookDto);
      await api.call('PATCH', bookUrl, { subtitle: 'Kept' });
      const written = await api.call('PATCH', bookUrl, { title: 'Youth', stock: 3 });
      expect([written.json.subtitle, written.json]).toEqual(['Kept', await read(bookUrl)]);
    });

    it.each([
      ['with', RevisedBook],
      ['without', BookDto],
    ])('is answered with the whole book and a tag for the next write, %s @Revision', async (_with, dto) => {
      const { api, read, logged, bookUrl } = await serve(dto);
      let { headers } = await api.get(bookUrl);
      for (const title of ['Youth', 'Victory']) {
        const written = await api.call('PATCH', bookUrl, { title }, { 'if-match': headers.etag });
        expect([written.status, written.json?.title, api.logs.error]).toEqual([200, title, []]);
        expect(written.json).toEqual(await read(bookUrl));
        headers = written.headers;
      }
      expect(logged(/BooksController\.update/).length).toBeLessThanOrEqual(1);
    });
  });
}
