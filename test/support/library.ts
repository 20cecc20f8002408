import { Body, Controller, Delete, Get, Param, ParseIntPipe, Patch, Post, Query } from '@nestjs/common';
import { PartialType } from '@nestjs/mapped-types';
import { Exclude, Type } from 'class-transformer';
import {
  IsArray,
  IsBoolean,
  IsDate,
  IsIn,
  IsInt,
  IsOptional,
  IsString,
  Matches,
  MaxLength,
  Min,
  ValidateNested,
} from 'class-validator';
import {
  Action,
  Current,
  Embedded,
  Hal,
  JSONSchema,
  Page,
  PageQuery,
  Related,
  Revision,
  Self,
  Term,
  Widget,
  type HalModuleOptions,
} from 'nestjs-halyard';
import { start, type Platform, type Setup } from './start.js';

@Term('https://schema.org/Person')
class Author {
  @IsInt() id!: number;
  @IsString() name!: string;
  @IsBoolean() anonymous!: boolean;
  @Exclude() salary!: string;
}

class Shelf {
  @IsString() @Term('https://example.com/terms/room') room!: string;
}

@Term('https://schema.org/Book')
class Book {
  @IsInt() id!: number;
  @IsString() @Term('https://schema.org/name') name!: string;
  @IsIn(['novel', 'poetry']) type!: string;
  @IsInt() copies!: number;
  @IsDate() added!: Date;
  @ValidateNested() @Type(() => Shelf) shelf!: Shelf;
  @IsInt() @Related('author', () => Author) @Term('https://schema.org/author') authorId!: number;
  @IsArray() @IsInt({ each: true }) @Related('editors', () => Author) editorIds!: number[];
  @IsOptional() @Embedded(() => Author) translator?: Author;
  @IsInt() @Revision() revision!: number;
  @Exclude() price!: string;
}

class NewBook {
  @IsString()
  @MaxLength(40)
  @Matches(/\S/)
  @JSONSchema({ title: 'Title' })
  @Term('https://schema.org/name')
  name!: string;
  @IsIn(['novel', 'poetry']) type: string = 'novel';
  @IsInt() @Related('author', () => Author) authorId!: number;
  @IsOptional() @IsBoolean() signed?: boolean;
  @IsOptional() @IsString() @Widget('textarea') blurb?: string;
}
class BookPatch extends PartialType(NewBook) {}

class Loan {
  @IsInt() @Min(1) copies!: number;
}

const isStaff = ({ request }: { request: any }) => request.headers['x-role'] === 'staff';
const authors = [1, 2, 3].map((id) => ({ id, name: `Author ${id}`, anonymous: id === 3, salary: 'SECRET' }));

const book = (id: number, more: object = {}) => ({
  id,
  name: `Book ${id}`,
  type: 'novel',
  copies: 3 - id,
  added: new Date(Date.UTC(2020, 0, id)),
  shelf: { room: 'east', code: 'SECRET' },
  authorId: 1,
  editorIds: [2],
  revision: 1,
  price: 'SECRET',
  ...more,
});

@Hal(Book, { describedby: ['https://schemas.example/book.json'] })
@Controller('books')
class BooksController {
  private readonly books = [
    book(1, { translator: authors[1] }),
    book(2, { translator: authors[2] }),
    book(3, { translator: authors[1] }),
  ];

  @Get() findAll(@Query() { page, size }: PageQuery) {
    return new Page(this.books.slice((page - 1) * size, page * size), { page, size, total: this.books.length });
  }

  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number) {
    return this.books[id - 1];
  }

  @Post() @Action({ allow: isStaff }) create(@Body() body: NewBook) {
    return this.books[this.books.push(book(this.books.length + 1, body)) - 1];
  }

  @Patch(':id') @Action({ allow: isStaff }) update(@Current() current: Book, @Body() body: BookPatch) {
    const changes = Object.entries(body).filter(([, value]) => value !== undefined);
    return Object.assign(current, Object.fromEntries(changes), { revision: current.revision + 1 });
  }

  @Post(':id/lend')
  @Action<Book>({
    title: 'Lend',
    when: ({ resource }) => resource.copies > 0,
    narrow: ({ resource }) => ({ properties: { copies: { maximum: resource.copies } } }),
    payload: () => ({ copies: 1 }),
  })
  lend(@Current() current: Book, @Body() loan: Loan) {
    return Object.assign(current, { copies: current.copies - loan.copies, revision: current.revision + 1 });
  }

  @Delete(':id') @Action({ allow: isStaff }) remove() {}
}

@Hal(Author)
@Controller('authors')
class AuthorsController {
  @Get() findAll() {
    return authors;
  }

  @Get(':id')
  @Self<Author>({ allow: (situation) => !situation.resource.anonymous || isStaff(situation) })
  findOne(@Param('id', ParseIntPipe) id: number) {
    return authors[id - 1];
  }
}

/** A small API with every format on. A request with `x-role: staff` may do more. */
export const openLibrary = (platform: Platform, hal: HalModuleOptions = {}, more: Setup = {}) =>
  start(platform, {
    controllers: [BooksController, AuthorsController],
    hal: { formats: ['hal-forms', 'json-ld', 'json-api'], ...hal },
    ...more,
  });

export const STAFF = { 'x-role': 'staff' };
