import { Type } from 'class-transformer';
import { IsArray, IsOptional, IsString } from 'class-validator';
import { Embedded } from 'nestjs-halyard';
import { BookDto, readOnly } from '../books.js';
import type { ById, Orm } from '../orm.js';
import { BOOKS, hrefsOf, propertiesOf, type Scene } from './scene.js';

// No ORM promises an order for a relation.
const sorted = (books) => books.toSorted((one, other) => one.title.localeCompare(other.title));

export function toMany(orm: Orm, scene: Scene): void {
  const { IsKey } = orm;
  class AuthorWithEmbedded {
    @IsKey() id;
    @Embedded(() => [BookDto]) books;
  }
  class Title {
    @IsString() title!: string;
  }
  class AuthorWithNested {
    @IsKey() id;
    @IsOptional() @IsArray() @Type(() => Title) books?: Title[];
  }

  const serve = (dto, find: ById) =>
    scene([readOnly('authors', dto, find), readOnly('books', BookDto, orm.books.findOne)]);

  describe.each(Object.entries(orm.authorWithBooks))("an author's books, loaded by %s", (_way, find) => {
    it('are embedded and linked under @Embedded', async () => {
      const { read, authorUrl, bookIds, bookUrls } = await serve(AuthorWithEmbedded, find);
      const { _links, _embedded } = await read(authorUrl);
      const stored = BOOKS.map((book, index) => ({ ...book, id: bookIds[index] }));
      expect(sorted(_embedded.books.map(propertiesOf))).toEqual(sorted(stored));
      expect(hrefsOf(_links.books).sort()).toEqual(bookUrls.toSorted());
    });

    it('are a list of the declared properties under @Type', async () => {
      const { read, authorUrl } = await serve(AuthorWithNested, find);
      expect(sorted((await read(authorUrl)).books)).toEqual(sorted(BOOKS.map(({ title }) => ({ title }))));
    });
  });

  // An empty list would say that the author has no books.
  describe.each(Object.entries(orm.authorWithoutBooks))("an author's books, not loaded, as %s", (_way, find) => {
    it.each([
      ['@Embedded', AuthorWithEmbedded],
      ['@Type', AuthorWithNested],
    ])('are left out under %s', async (_decorator, dto) => {
      const { read, authorId, authorUrl } = await serve(dto, find);
      const author = await read(authorUrl);
      expect(propertiesOf(author)).toEqual({ id: authorId });
      expect([author._links.books, author._embedded?.books]).toEqual([undefined, undefined]);
    });
  });
}
