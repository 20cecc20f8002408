import { Body, Controller, Delete, Get, Param, Patch, Post } from '@nestjs/common';
import { Action, Current, Hal } from 'nestjs-halyard';
import { BooksService } from './books.service.js';
import { CreateBookDto } from './dto/create-book.dto.js';
import { LendBookDto } from './dto/lend-book.dto.js';
import { UpdateBookDto } from './dto/update-book.dto.js';
import { Book } from './entities/book.entity.js';

@Hal(Book)
@Controller('books')
export class BooksController {
  constructor(private readonly booksService: BooksService) {}

  @Post()
  create(@Body() createBookDto: CreateBookDto) {
    return this.booksService.create(createBookDto);
  }

  @Get()
  findAll() {
    return this.booksService.findAll();
  }

  @Get(':id')
  findOne(@Param('id') id: string) {
    return this.booksService.findOne(+id);
  }

  @Patch(':id')
  update(@Param('id') id: string, @Body() updateBookDto: UpdateBookDto) {
    return this.booksService.update(+id, updateBookDto);
  }

  @Delete(':id')
  remove(@Param('id') id: string) {
    return this.booksService.remove(+id);
  }

  // #region lend
  @Post(':id/lend')
  @Action<Book>({
    when: ({ resource }) => !resource.onLoan,
    narrow: ({ resource }) => ({ properties: { days: { maximum: resource.year < 1950 ? 7 : 28 } } }),
  })
  lend(@Current() book: Book, @Body() _loan: LendBookDto) {
    return this.booksService.update(book.id, { onLoan: true });
  }
  // #endregion
}
