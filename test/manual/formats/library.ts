import { Body, Controller, Get, Module, Param, ParseIntPipe, Patch } from '@nestjs/common';
import { IsInt, IsString, MinLength } from 'class-validator';
import { Action, Current, Hal, HalModule, Related, Term } from 'nestjs-halyard';

class Author {
  @IsInt() id!: number;
  @IsString() name!: string;
}

// #region terms
@Term('https://schema.org/Book')
class Book {
  @IsInt() id!: number;
  @IsString() @Term('https://schema.org/name') title!: string;
  @IsInt() @Related('author', () => Author) @Term('https://schema.org/author') authorId!: number;
}
// #endregion

class Renaming {
  @IsString() @MinLength(1) title!: string;
}

@Hal(Author)
@Controller('authors')
class AuthorsController {
  @Get(':id')
  findOne(@Param('id', ParseIntPipe) id: number): Author {
    return { id, name: 'Erskine Childers' };
  }
}

@Hal(Book)
@Controller('books')
class BooksController {
  @Get(':id')
  findOne(@Param('id', ParseIntPipe) id: number): Book {
    return { id, title: 'The Riddle of the Sands', authorId: 7 };
  }

  @Patch(':id')
  @Action({ title: 'Rename' })
  rename(@Current() book: Book, @Body() { title }: Renaming): Book {
    return { ...book, title };
  }
}

@Module({ controllers: [BooksController, AuthorsController] })
export class LibraryModule {}

// #region module
@Module({ imports: [HalModule.forRoot({ formats: ['hal-forms', 'json-ld', 'json-api'] }), LibraryModule] })
export class AppModule {}
// #endregion
