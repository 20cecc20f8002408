import { Body, Controller, Get, Module, Param, Post } from '@nestjs/common';
import { IsBoolean, IsEmail, IsInt, IsString } from 'class-validator';
import { Action, Current, Hal, HalModule } from 'nestjs-halyard';

const books: Book[] = [{ id: 1, title: 'The Riddle of the Sands', onLoan: false }];

// #region api
class Book {
  @IsInt() id!: number;
  @IsString() title!: string;
  @IsBoolean() onLoan!: boolean;
}
class Loan {
  @IsEmail() borrower!: string;
}

@Hal(Book)
@Controller('books')
class BooksController {
  @Get(':id') findOne(@Param('id') id: string) {
    return books.find((book) => book.id === Number(id));
  }

  @Post(':id/lend')
  @Action<Book>({ when: ({ resource }) => !resource.onLoan }) // decides the link, and refuses with 409
  lend(@Current() book: Book, @Body() _loan: Loan) {
    return Object.assign(book, { onLoan: true });
  }
}
// #endregion

@Module({ imports: [HalModule.forRoot()], controllers: [BooksController] })
export class AppModule {}
