import { Body, Controller, Delete, Get, Param, Patch, type Type as Class } from '@nestjs/common';
import { PartialType } from '@nestjs/mapped-types';
import { IsDefined, IsInt, IsOptional, IsString } from 'class-validator';
import { Hal, Revision } from 'nestjs-halyard';
import type { Books, ById } from './orm.js';

// #region classes
export class NewBook {
  @IsString() title!: string;
  @IsOptional() @IsString() subtitle?: string | null;
  @IsInt() stock: number = 0;
}
export class BookChanges extends PartialType(NewBook) {}

export class BookDto extends NewBook {
  @IsDefined() id!: number | string; // a string on MongoDB
}
// #endregion

export class RevisedBook extends BookDto {
  @IsInt() @Revision() revision!: number;
}

// #region revision
export class ListedBook extends BookDto {
  @IsInt() @Revision({ inLinks: true }) revision!: number;
}
// #endregion

export function booksController(books: Books, BookDto: Class) {
  // #region controller
  @Hal(BookDto)
  @Controller('books')
  class BooksController {
    @Get() findAll() {
      return books.findAll();
    }
    @Get(':id') findOne(@Param('id') id: string) {
      return books.findOne(id);
    }
    @Patch(':id') update(@Param('id') id: string, @Body() changes: BookChanges) {
      return books.update(id, changes);
    }
    @Delete(':id') remove(@Param('id') id: string) {
      return books.remove(id);
    }
  }
  // #endregion
  return BooksController;
}

/** A controller that has only a self. */
export function readOnly(path: string, dto: Class, find: ById) {
  @Hal(dto)
  @Controller(path)
  class ReadOnly {
    @Get(':id') findOne(@Param('id') id: string) {
      return find(id);
    }
  }
  return Object.defineProperty(ReadOnly, 'name', { value: `${dto.name}Controller` });
}
