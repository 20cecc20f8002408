import type { Type as Class } from '@nestjs/common';
import type { BookChanges, NewBook } from './books.js';

export type Key = number | string;
export type ById = (id: string) => unknown;
export type Update = (id: string, changes: BookChanges) => unknown;

export interface Books {
  findAll(): unknown;
  findOne: ById;
  update: Update;
  remove: ById;
}

export interface NewAuthor {
  name: string;
  email: string;
  penName: string;
}

/** What the stories need of an ORM. Each table has a row for every usual way to do one thing, named by that way. */
export interface Orm {
  connect(): Promise<unknown>;
  disconnect(): Promise<unknown>;
  /** Runs where `main.ts` would. */
  prepare?(app: any): unknown;
  add(author: NewAuthor, books: NewBook[]): Promise<{ authorId: Key; bookIds: Key[] }>;

  /** The rule for a key. */
  IsKey(): PropertyDecorator;
  /** Where a book has its author's key while the author is not loaded. */
  foreignKey: 'author' | 'authorId';
  /** Declares `id`, `name` and `email`, which the ORM hides. It is the entity itself where the ORM has classes. */
  Author: Class;
  /** Whether the ORM loads `email` and `penName` and hides them only from its JSON. `penName` then has `@Expose()`. */
  hidesFromJson: boolean;

  books: Books;
  bookWithAuthor: Record<string, ById>;
  bookWithoutAuthor: Record<string, ById>;
  authorWithBooks: Record<string, ById>;
  authorWithoutBooks: Record<string, ById>;
  updates: Record<string, Update>;
  /** Those that give anything but the book. */
  removals: Record<string, ById>;
  removalsGivingTheBook?: Record<string, ById>;
}
