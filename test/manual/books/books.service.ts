import { Injectable } from '@nestjs/common';
import type { CreateBookDto } from './dto/create-book.dto.js';
import type { Book } from './entities/book.entity.js';

@Injectable()
export class BooksService {
  private readonly books = new Map<number, Book>();
  private lastId = 0;

  create(fields: CreateBookDto) {
    const book = { ...fields, id: ++this.lastId, onLoan: false };
    this.books.set(book.id, book);
    return book;
  }

  findAll() {
    return [...this.books.values()];
  }

  findOne(id: number) {
    return this.books.get(id) ?? null;
  }

  update(id: number, changes: Partial<Book>) {
    const book = this.findOne(id);
    return book && Object.assign(book, changes);
  }

  remove(id: number) {
    this.books.delete(id);
  }
}
