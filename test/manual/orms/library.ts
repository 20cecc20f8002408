import { Controller, Get, Param, ParseIntPipe } from '@nestjs/common';
import { IsInt, IsString } from 'class-validator';
import { Embedded, Hal, Related } from 'nestjs-halyard';
import { Column, DataSource, Entity, ManyToOne, PrimaryColumn, VersionColumn } from 'typeorm';

@Entity()
export class Author {
  @PrimaryColumn() @IsInt() id!: number;
  @Column() @IsString() name!: string;
}

@Entity()
export class Book {
  @PrimaryColumn() id!: number;
  @Column() title!: string;
  @Column('text', { nullable: true }) subtitle!: string | null;
  @Column() stock!: number;
  @VersionColumn() revision!: number;
  @Column() authorId!: number;
  @ManyToOne(() => Author) author?: Author;
}

// #region relation
class BookWithAuthor {
  @IsInt() id!: number;
  @IsInt() @Related('author', () => Author) authorId!: number;
  @Embedded(() => Author) author?: Author;
}
// #endregion

@Hal(BookWithAuthor)
@Controller('books')
export class BooksController {
  constructor(private readonly db: DataSource) {}

  // #region handlers
  @Get() findAll(): Promise<Book[]> {
    return this.db.manager.find(Book);
  }

  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number): Promise<Book | null> {
    return this.db.manager.findOne(Book, { where: { id }, relations: { author: true } });
  }
  // #endregion
}

@Hal(Author)
@Controller('authors')
export class AuthorsController {
  constructor(private readonly db: DataSource) {}

  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number): Promise<Author | null> {
    return this.db.manager.findOneBy(Author, { id });
  }
}
