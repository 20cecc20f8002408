import { IsInt } from 'class-validator';
import { Author } from '../author.js';
import type { BookChanges } from '../books.js';
import type { Orm } from '../orm.js';
import { databaseWithTables } from '../tables.js';
import type { PrismaClient } from './generated/client.js';

let db: PrismaClient;

// #region books
const books = {
  findAll: () => db.book.findMany({ orderBy: { id: 'asc' } }),
  findOne: (id: string) => db.book.findUnique({ where: { id: +id } }),
  update: (id: string, changes: BookChanges) =>
    db.book.update({ where: { id: +id }, data: { ...changes, revision: { increment: 1 } } }),
  remove: (id: string) => db.book.delete({ where: { id: +id } }),
};
// #endregion

export const prisma: Orm = {
  async connect() {
    // Imported late, so that the stories can be skipped where Prisma is not installed.
    const { PrismaPg } = await import('@prisma/adapter-pg');
    const { PrismaClient } = await import('./generated/client.js');
    const adapter = new PrismaPg({ connectionString: await databaseWithTables() });
    db = new PrismaClient({ adapter, omit: { author: { email: true } } });
  },
  disconnect: () => db.$disconnect(),
  async add(author, newBooks) {
    const { id: authorId } = await db.author.create({ data: author });
    const rows = await db.book.createManyAndReturn({ data: newBooks.map((book) => ({ ...book, authorId })) });
    return { authorId, bookIds: rows.map(({ id }) => id) };
  },

  IsKey: IsInt,
  foreignKey: 'authorId',
  Author,
  hidesFromJson: false,

  books,
  bookWithAuthor: { include: (id) => db.book.findUnique({ where: { id: +id }, include: { author: true } }) },
  bookWithoutAuthor: { 'a foreign key': books.findOne },
  authorWithBooks: { include: (id) => db.author.findUnique({ where: { id: +id }, include: { books: true } }) },
  authorWithoutBooks: { undefined: (id) => db.author.findUnique({ where: { id: +id } }) },
  updates: {
    update: books.update,
    updateMany: (id, changes) =>
      db.book.updateMany({ where: { id: +id }, data: { ...changes, revision: { increment: 1 } } }),
  },
  removals: { deleteMany: (id) => db.book.deleteMany({ where: { id: +id } }) },
  removalsGivingTheBook: { delete: books.remove },
};
