import {
  Body,
  Controller,
  Get,
  Injectable,
  Module,
  Param,
  Post,
  SetMetadata,
  type CanActivate,
  type CustomDecorator,
  type ExecutionContext,
} from '@nestjs/common';
import { APP_GUARD, Reflector } from '@nestjs/core';
import { IsInt, IsOptional, IsString, MaxLength, Min } from 'class-validator';
import { Action, Hal, HalModule, JSONSchema, Related, Returns, Widget } from 'nestjs-halyard';

class Author {
  @IsInt() id!: number;
}

class Book {
  @IsInt() id!: number;
  @IsString() title!: string;
}

// #region body
class NewBook {
  @IsString() @MaxLength(80) title!: string;
  @IsOptional() @IsInt() @Min(1450) @JSONSchema({ description: 'Of the first edition.' }) year?: number;
}
// #endregion

// #region form
class Review {
  @IsString() @Widget('textarea', { rows: 4 }) text!: string;
  @IsInt() @Related('reviewer', () => Author) reviewerId!: number;
}
// #endregion

@Hal(Author)
@Controller('authors')
class AuthorsController {
  @Get() findAll(): Author[] {
    return [{ id: 1 }];
  }

  @Get(':id') findOne(@Param('id') id: string): Author {
    return { id: Number(id) };
  }
}

const books: Book[] = [{ id: 1, title: 'Kidnapped' }];

function add({ title }: NewBook): Book {
  books.push({ id: books.length + 1, title });
  return books[books.length - 1];
}

@Hal(Book)
@Controller('books')
class BooksController {
  @Get() findAll(): Book[] {
    return books;
  }

  @Get(':id') findOne(@Param('id') id: string) {
    return books.find((book) => book.id === Number(id));
  }

  // #region create
  @Post() create(@Body() book: NewBook) {
    return add(book);
  }
  // #endregion

  // #region stated
  @Post('import')
  @Action({ body: [NewBook] }) // or a class, or a JSON Schema
  @Returns([Book])
  importAll(@Body() newBooks: NewBook[]) {
    return newBooks.map(add);
  }
  // #endregion

  @Post(':id/reviews') review(@Body() _review: Review): void {}
}

const Public = (): CustomDecorator => SetMetadata('public', true);

@Injectable()
class SignedIn implements CanActivate {
  constructor(private readonly reflector: Reflector) {}

  canActivate(context: ExecutionContext): boolean {
    const { headers } = context.switchToHttp().getRequest();
    return this.reflector.get('public', context.getHandler()) ?? headers.authorization === 'Bearer reader';
  }
}

// #region access
const hal = HalModule.forRoot({ endpoints: { decorators: [Public()], public: true } });
// #endregion

@Module({
  imports: [hal],
  controllers: [BooksController, AuthorsController],
  providers: [{ provide: APP_GUARD, useClass: SignedIn }],
})
export class AppModule {}
