import { IsEmail } from 'class-validator';
import { Embedded } from 'nestjs-halyard';
import { readOnly } from '../books.js';
import type { Orm } from '../orm.js';
import { allWarnings, AUTHOR, type Scene } from './scene.js';

export function hiddenFields(orm: Orm, scene: Scene): void {
  const { IsKey, Author } = orm;
  const [findAuthor] = Object.values(orm.authorWithoutBooks);

  describe('a field that the ORM hides', () => {
    it('is not sent for having a validation rule', async () => {
      const { read, authorId, authorUrl } = await scene([readOnly('authors', Author, findAuthor)]);
      const author = await read(authorUrl);
      expect(author).toMatchObject({ id: authorId, name: AUTHOR.name });
      expect(JSON.stringify(author)).not.toContain(AUTHOR.email);
    });

    it.each(Object.entries(orm.bookWithAuthor))('is not sent in an author embedded by %s', async (_way, find) => {
      class Book {
        @IsKey() id;
        @Embedded(() => Author) author;
      }
      const { read, bookUrl } = await scene([readOnly('books', Book, find), readOnly('authors', Author, findAuthor)]);
      const book = await read(bookUrl);
      expect(book._embedded.author.name).toBe(AUTHOR.name);
      expect(JSON.stringify(book)).not.toContain(AUTHOR.email);
    });

    if (!orm.hidesFromJson) return;

    it('is named once in the log', async () => {
      const { read, authorUrl } = await scene([readOnly('authors', Author, findAuthor)]);
      await read(authorUrl);
      await read(authorUrl);
      expect(allWarnings().filter((line) => line.includes('Author.email'))).toHaveLength(1);
    });

    it('is sent with @Expose()', async () => {
      const { read, authorUrl } = await scene([readOnly('authors', Author, findAuthor)]);
      expect((await read(authorUrl)).penName).toBe(AUTHOR.penName);
    });

    it('is sent where a class that the ORM does not map declares it', async () => {
      class Contact {
        @IsKey() id;
        @IsEmail() email!: string;
      }
      const { read, authorUrl } = await scene([readOnly('authors', Contact, findAuthor)]);
      expect((await read(authorUrl)).email).toBe(AUTHOR.email);
    });
  });
}
