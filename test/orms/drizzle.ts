import { IsInt } from 'class-validator';
import { eq, relations, sql } from 'drizzle-orm';
import { drizzle as open } from 'drizzle-orm/node-postgres';
import { integer, pgTable, serial, text } from 'drizzle-orm/pg-core';
import { Author } from './author.js';
import type { BookChanges } from './books.js';
import type { Orm } from './orm.js';
import { databaseWithTables } from './tables.js';

const author = pgTable('Author', {
  id: serial().primaryKey(),
  name: text().notNull(),
  email: text().notNull(),
  penName: text().notNull(),
});

// #region entity
const book = pgTable('Book', {
  id: serial().primaryKey(),
  title: text().notNull(),
  subtitle: text(),
  stock: integer().notNull(),
  revision: integer()
    .notNull()
    .default(1)
    .$onUpdate(() => sql`revision + 1`),
  authorId: integer().notNull(),
});
// #endregion

const schema = {
  author,
  book,
  ofAuthor: relations(author, ({ many }) => ({ books: many(book) })),
  ofBook: relations(book, ({ one }) => ({ author: one(author, { fields: [book.authorId], references: [author.id] }) })),
};

let db: ReturnType<typeof open<typeof schema>>;

// #region books
const books = {
  findAll: () => db.select().from(book).orderBy(book.id),
  findOne: (id: string) => db.query.book.findFirst({ where: eq(book.id, +id) }),
  async update(id: string, changes: BookChanges) {
    const [row] = await db.update(book).set(changes).where(eq(book.id, +id)).returning();
    return row ?? null;
  },
  remove: (id: string) => db.delete(book).where(eq(book.id, +id)),
};
// #endregion

const columns = { email: false } as const;
const change = (id: string, changes: BookChanges) => db.update(book).set(changes).where(eq(book.id, +id));

export const drizzle: Orm = {
  connect: async () => void (db = open(await databaseWithTables(), { schema })),
  disconnect: () => db.$client.end(),
  async add(newAuthor, newBooks) {
    const [{ id: authorId }] = await db.insert(author).values(newAuthor).returning();
    const rows = await db
      .insert(book)
      .values(newBooks.map((each) => ({ ...each, authorId })))
      .returning();
    return { authorId, bookIds: rows.map(({ id }) => id) };
  },

  IsKey: IsInt,
  foreignKey: 'authorId',
  Author,
  hidesFromJson: false,

  books,
  bookWithAuthor: { with: (id) => db.query.book.findFirst({ where: eq(book.id, +id), with: { author: { columns } } }) },
  bookWithoutAuthor: { 'a foreign key': books.findOne },
  authorWithBooks: { with: (id) => db.query.author.findFirst({ where: eq(author.id, +id), with: { books: true } }) },
  authorWithoutBooks: { undefined: (id) => db.query.author.findFirst({ where: eq(author.id, +id), columns }) },
  updates: {
    'the row that update returns': books.update,
    'the array that update returns': (id, changes) => change(id, changes).returning(),
    'update alone': change,
  },
  removals: { delete: books.remove, 'the array that delete returns': (id) => books.remove(id).returning() },
};
