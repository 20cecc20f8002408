import { DataSource } from 'typeorm';
import { BookDto, booksController } from '../orms/books.js';
import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { Author, AuthorsController, Book, BooksController } from './orms/library.js';

// The stories in test/orms run the page's code on each ORM. This gives its responses, and needs no database server.

const shows = pageAt('docs/orms.md');
const db = new DataSource({ type: 'sqljs', entities: [Author, Book], synchronize: true });

beforeAll(async () => {
  await db.initialize();
  await db.manager.save(Author, { id: 1, name: 'Joseph Conrad' });
  await db.manager.save(Book, { id: 1, title: 'Typhoon', subtitle: null, stock: 3, authorId: 1 });
});
afterAll(() => db.destroy());

it('sends only the declared columns', async () => {
  const books: any = { findOne: (id: string) => db.manager.findOneBy(Book, { id: +id }) };
  const api = await start('express', { controllers: [booksController(books, BookDto)] });
  const book = await api.get('/books/1');
  expect(shows('book', api, book)).toBe(200);
  expect([book.json.revision, book.json.authorId]).toEqual([undefined, undefined]);
});

it('embeds the author where it is loaded, and links to it everywhere', async () => {
  const api = await start('express', {
    controllers: [BooksController, AuthorsController],
    providers: [{ provide: DataSource, useValue: db }],
  });
  expect(shows('with-author', api, await api.get('/books/1'))).toBe(200);
  const [{ _links, _embedded }] = (await api.get('/books')).json._embedded.item;
  expect([_links.author.href, _embedded]).toEqual(['/authors/1', undefined]);
});
