import { Body, Controller, Get, Module, Param, Post, Query } from '@nestjs/common';
import { IsBoolean, IsEmail, IsInt, IsString } from 'class-validator';
import { Action, Current, Hal, HalModule, Page, PageQuery, refuse } from 'nestjs-halyard';

class Book {
  @IsInt() id!: number;
  @IsString() title!: string;
  @IsBoolean() onLoan!: boolean;
}

class Loan {
  @IsEmail() borrower!: string;
}

const books: Book[] = [
  { id: 1, title: 'The Riddle of the Sands', onLoan: false },
  { id: 2, title: 'Kidnapped', onLoan: true },
];

// #region controller
@Hal(Book)
@Controller('books')
class BooksController {
  @Get() // the collection
  findAll(@Query() { page, size }: PageQuery): Page<Book> {
    return new Page(books.slice((page - 1) * size, page * size), { page, size, total: books.length });
  }

  @Get(':id') // self
  findOne(@Param('id') id: string): Book | undefined {
    return books.find((book) => book.id === Number(id));
  }

  @Post(':id/lend') // an action on each book, with the rel "lend"
  @Action<Book>({ when: ({ resource }) => !resource.onLoan || refuse('The book is on loan.') })
  lend(@Current() book: Book, @Body() _loan: Loan): Book {
    return Object.assign(book, { onLoan: true });
  }
}
// #endregion

// #region module
@Module({
  imports: [HalModule.forRoot({ title: 'Library', version: '1.0.0' })],
  controllers: [BooksController],
})
export class AppModule {}
// #endregion
