import { IsString } from 'class-validator';
import { Embedded, Related } from 'nestjs-halyard';
import { readOnly } from '../books.js';
import type { ById, Orm } from '../orm.js';
import { AUTHOR, propertiesOf, type Scene } from './scene.js';

export function toOne(orm: Orm, scene: Scene): void {
  const { IsKey, foreignKey } = orm;
  class Writer {
    @IsKey() id;
    @IsString() name!: string;
  }

  function bookWithRelated(property: string) {
    class Book {
      @IsKey() id;
    }
    for (const decorate of [IsKey(), Related('written_by', () => Writer)]) decorate(Book.prototype, property);
    return Book;
  }

  class BookWithEmbedded {
    @IsKey() id;
    @Embedded(() => Writer) author;
  }
  // These ORMs leave `author` undefined until it is loaded, so only the foreign key can give the link.
  class BookWithKeyAndEmbedded extends BookWithEmbedded {
    @IsKey() @Related('author', () => Writer) authorId;
  }

  const [findAuthor] = Object.values(orm.authorWithoutBooks);
  const serve = (dto, find: ById) => scene([readOnly('books', dto, find), readOnly('authors', Writer, findAuthor)]);

  describe.each(Object.entries(orm.bookWithAuthor))("a book's author, loaded by %s", (_way, find) => {
    it('is a key and a link under @Related', async () => {
      const { read, authorId, authorUrl, bookIds, bookUrl } = await serve(bookWithRelated('author'), find);
      const book = await read(bookUrl);
      expect(propertiesOf(book)).toEqual({ id: bookIds[0], author: authorId });
      expect(book._links.written_by.href).toBe(authorUrl);
    });

    it('is embedded under @Embedded, with only its declared properties', async () => {
      const { read, authorId, authorUrl, bookUrl } = await serve(BookWithEmbedded, find);
      const { _links, _embedded } = await read(bookUrl);
      expect(propertiesOf(_embedded.author)).toEqual({ id: authorId, name: AUTHOR.name });
      expect([_links.author.href, _embedded.author._links.self.href]).toEqual([authorUrl, authorUrl]);
    });
  });

  describe.each(Object.entries(orm.bookWithoutAuthor))("a book's author, not loaded, as %s", (_way, find) => {
    it('is a key and a link under @Related', async () => {
      const { read, authorId, authorUrl, bookIds, bookUrl } = await serve(bookWithRelated(foreignKey), find);
      const book = await read(bookUrl);
      expect(propertiesOf(book)).toEqual({ id: bookIds[0], [foreignKey]: authorId });
      expect(book._links.written_by.href).toBe(authorUrl);
    });

    it('is the link alone under @Embedded', async () => {
      const dto = foreignKey === 'author' ? BookWithEmbedded : BookWithKeyAndEmbedded;
      const { read, authorUrl, bookUrl } = await serve(dto, find);
      const { author, _links, _embedded } = await read(bookUrl);
      expect([_links.author?.href, _embedded?.author, author]).toEqual([authorUrl, undefined, undefined]);
    });
  });
}
