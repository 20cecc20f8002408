import { IsEmail, IsInt, IsOptional, IsString } from 'class-validator';
import {
  Column,
  DataSource,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
  VersionColumn,
  type Repository,
} from 'typeorm';
import { emptyDatabase } from '../support/postgres.js';
import type { BookChanges } from './books.js';
import type { Orm } from './orm.js';

@Entity()
class Author {
  @PrimaryGeneratedColumn() @IsInt() id!: number;
  @Column() @IsString() name!: string;
  @Column({ select: false }) @IsOptional() @IsEmail() email?: string;
  @OneToMany(() => Book, (book) => book.author) books?: Book[];
}

// #region entity
@Entity()
class Book {
  @PrimaryGeneratedColumn() id!: number;
  @Column() title!: string;
  @Column('text', { nullable: true }) subtitle!: string | null;
  @Column() stock!: number;
  @VersionColumn() revision!: number;
  @Column() authorId!: number;
  @ManyToOne(() => Author, (author) => author.books) author?: Author;
}
// #endregion

// The same tables again, with relations that load when they are read.
@Entity('author', { synchronize: false })
class LazyAuthor {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @OneToMany(() => LazyBook, (book) => book.author) books!: Promise<LazyBook[]>;
}

@Entity('book', { synchronize: false })
class LazyBook {
  @PrimaryGeneratedColumn() id!: number;
  @Column() title!: string;
  @Column('text', { nullable: true }) subtitle!: string | null;
  @Column() stock!: number;
  @ManyToOne(() => LazyAuthor, (author) => author.books) author!: Promise<LazyAuthor>;
}

let source: DataSource;
let repository: Repository<Book>;

/** Every statement that was sent to the database. */
export const queries: string[] = [];
const ignore = () => {};
const logger = {
  logQuery: (sql: string) => queries.push(sql),
  logQueryError: ignore,
  logQuerySlow: ignore,
  logSchemaBuild: ignore,
  logMigration: ignore,
  log: ignore,
};

// #region books
const books = {
  findAll: () => repository.find({ order: { id: 'ASC' } }),
  findOne: (id: string) => repository.findOneBy({ id: +id }),
  update: (id: string, changes: BookChanges) => repository.save({ id: +id, ...changes }),
  remove: (id: string) => repository.delete(id),
};
// #endregion

export const lazyBook = (id: string) => source.manager.findOneBy(LazyBook, { id: +id });
export const lazyAuthor = (id: string) => source.manager.findOneBy(LazyAuthor, { id: +id });

export const typeorm: Orm = {
  async connect() {
    const entities = [Author, Book, LazyAuthor, LazyBook];
    source = new DataSource({ type: 'postgres', url: await emptyDatabase(), entities, synchronize: true, logger });
    repository = (await source.initialize()).getRepository(Book);
  },
  disconnect: () => source.destroy(),
  async add(author, newBooks) {
    const { id: authorId } = await source.getRepository(Author).save(author);
    const saved = await repository.save(newBooks.map((book) => ({ ...book, authorId })));
    return { authorId, bookIds: saved.map(({ id }) => id) };
  },

  IsKey: IsInt,
  foreignKey: 'authorId',
  Author,
  hidesFromJson: false,

  books,
  bookWithAuthor: {
    relations: (id) => repository.findOne({ where: { id: +id }, relations: { author: true } }),
    'a lazy relation': lazyBook,
  },
  bookWithoutAuthor: { 'a foreign key': books.findOne },
  authorWithBooks: {
    relations: (id) => source.manager.findOne(Author, { where: { id: +id }, relations: { books: true } }),
    'a lazy relation': lazyAuthor,
  },
  authorWithoutBooks: { undefined: (id) => source.manager.findOneBy(Author, { id: +id }) },
  updates: {
    'save of the changes': books.update,
    'save of the entity': async (id, changes) => repository.save(Object.assign(await books.findOne(id), changes)),
    update: (id, changes) => repository.update(id, changes),
  },
  removals: {
    delete: books.remove,
    remove: async (id) => repository.remove(await books.findOne(id)),
  },
};
