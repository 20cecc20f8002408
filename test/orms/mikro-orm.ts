import {
  Collection,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  Property,
  RequestContext,
  type Ref,
} from '@mikro-orm/core';
import { MikroORM, type EntityManager } from '@mikro-orm/postgresql';
import { Expose } from 'class-transformer';
import { IsEmail, IsInt, IsString } from 'class-validator';
import { emptyDatabase } from '../support/postgres.js';
import type { BookChanges } from './books.js';
import type { Orm } from './orm.js';

// #region hidden
@Entity()
class Author {
  @PrimaryKey() @IsInt() id!: number;
  @Property() @IsString() name!: string;
  @Property({ hidden: true }) @IsEmail() email!: string; // left out
  @Property({ hidden: true }) @IsString() @Expose() penName!: string; // sent
  @OneToMany(() => Book, (book) => book.author) books = new Collection<Book>(this);
}
// #endregion

// #region entity
@Entity()
class Book {
  @PrimaryKey() id!: number;
  @Property() title!: string;
  @Property({ type: 'text', nullable: true }) subtitle!: string | null;
  @Property() stock!: number;
  @Property({ version: true }) revision!: number;
  @ManyToOne(() => Author, { ref: true }) author!: Ref<Author>;
}
// #endregion

// The same table again. With no Ref, an author that is not loaded is an Author that has only its key.
@Entity({ tableName: 'book' })
class BookWithoutRef {
  @PrimaryKey() id!: number;
  @ManyToOne(() => Author) author!: Author;
}

let orm: MikroORM;
let em: EntityManager;

// #region books
const books = {
  findAll: () => em.findAll(Book, { orderBy: { id: 'asc' } }),
  findOne: (id: string) => em.findOne(Book, +id),
  async update(id: string, changes: BookChanges) {
    const book = em.assign(await em.findOneOrFail(Book, +id), changes);
    await em.flush();
    return book;
  },
  remove: (id: string) => em.nativeDelete(Book, +id),
};
// #endregion

export const mikroOrm: Orm = {
  async connect() {
    const discovery = { checkDuplicateTableNames: false };
    orm = await MikroORM.init({ clientUrl: await emptyDatabase(), entities: [Author, Book], discovery });
    await orm.schema.createSchema();
    orm.discoverEntity(BookWithoutRef);
    em = orm.em;
  },
  disconnect: () => orm.close(),
  // As @mikro-orm/nestjs does: each request has an identity map of its own.
  prepare: (app) => app.use((_request, _response, next) => RequestContext.create(em, next)),
  async add(newAuthor, newBooks) {
    const fork = em.fork();
    const author = fork.create(Author, { ...newAuthor, books: newBooks });
    await fork.flush();
    return { authorId: author.id, bookIds: author.books.getIdentifiers() };
  },

  IsKey: IsInt,
  foreignKey: 'author',
  Author,
  hidesFromJson: true,

  books,
  bookWithAuthor: {
    'populate, in a Ref': (id) => em.findOne(Book, +id, { populate: ['author'] }),
    'populate, with no Ref': (id) => em.findOne(BookWithoutRef, +id, { populate: ['author'] }),
  },
  bookWithoutAuthor: { 'a Ref': books.findOne, 'a bare reference': (id) => em.findOne(BookWithoutRef, +id) },
  authorWithBooks: { populate: (id) => em.findOne(Author, +id, { populate: ['books'] }) },
  authorWithoutBooks: { 'a Collection': (id) => em.findOne(Author, +id) },
  updates: {
    'assign and flush': books.update,
    nativeUpdate: (id, changes) => em.nativeUpdate(Book, +id, changes),
  },
  removals: {
    nativeDelete: books.remove,
    'remove and flush': (id) => em.remove(em.getReference(Book, +id)).flush(),
  },
};

export const authorWithBookKeys = (id: string) => em.findOne(Author, +id, { populate: ['books:ref'] });
