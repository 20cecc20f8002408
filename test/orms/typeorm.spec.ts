import { Type } from 'class-transformer';
import { IsInt } from 'class-validator';
import { Embedded } from 'nestjs-halyard';
import { describeOnPostgres } from '../support/postgres.js';
import { readOnly } from './books.js';
import { tellStories } from './stories/index.js';
import { BOOKS, hrefsOf, type Scene } from './stories/scene.js';
import { lazyAuthor, lazyBook, queries, typeorm } from './typeorm.js';

// One for the record, one for its relation, and one for each book's way back.
const MOST_QUERIES = 2 + BOOKS.length;

function lazyRelations(scene: Scene) {
  describe('lazy relations that lead to each other', () => {
    class Author {
      @IsInt() id!: number;
      @Embedded(() => [Book]) books;
    }
    class Book {
      @IsInt() id!: number;
      @Embedded(() => Author) author;
    }
    class NestingAuthor {
      @IsInt() id!: number;
      @Type(() => NestedBook) books!: Promise<unknown[]>;
    }
    class NestedBook {
      @IsInt() id!: number;
      @Type(() => NestingAuthor) author!: Promise<unknown>;
    }

    async function serve(author, book) {
      const served = await scene([readOnly('authors', author, lazyAuthor), readOnly('books', book, lazyBook)]);
      queries.length = 0;
      return served;
    }

    it('embed the books of an author, which only link back', async () => {
      const { read, authorUrl } = await serve(Author, Book);
      const { books } = (await read(authorUrl))._embedded;
      expect(books.map(({ _links, _embedded }) => [_links.author.href, _embedded?.author])).toEqual(
        BOOKS.map(() => [authorUrl, undefined]),
      );
      expect(queries.length).toBeLessThanOrEqual(MOST_QUERIES);
    });

    it('embed the author of a book, who links to that book and embeds the other', async () => {
      const { read, bookIds, bookUrl, bookUrls } = await serve(Author, Book);
      const { author } = (await read(bookUrl))._embedded;
      expect(hrefsOf(author._links.books).sort()).toEqual(bookUrls.toSorted());
      expect(author._embedded.books.map(({ id }) => id)).toEqual(bookIds.slice(1));
      expect(queries.length).toBeLessThanOrEqual(MOST_QUERIES);
    });

    it('nest under @Type, and leave the way back out', async () => {
      const { read, authorUrl, bookIds } = await serve(NestingAuthor, NestedBook);
      const { books } = await read(authorUrl);
      expect(books.toSorted((one, other) => one.id - other.id)).toEqual(bookIds.map((id) => ({ id })));
      expect(queries.length).toBeLessThanOrEqual(MOST_QUERIES);
    });
  });
}

describeOnPostgres('TypeORM', () => tellStories(typeorm, lazyRelations));
