import { Body, Controller, Delete, Get, Param, Patch, Post, Query, UseGuards } from '@nestjs/common';
import { PartialType } from '@nestjs/mapped-types';
import { AuthGuard } from '@nestjs/passport';
import { IsIn, IsInt, IsString, MinLength } from 'class-validator';
import { Action, Hal } from 'nestjs-halyard';
import { Articles, isStaff } from './existing.js';

// #region resource
export class Article {
  @IsInt() id!: number;
  @IsString() title!: string;
  @IsIn(['draft', 'published']) status!: string;
}
// #endregion

// #region bodies
export class NewArticle {
  @IsString() @MinLength(1) title!: string;
  @IsIn(['draft', 'published']) status: 'draft' | 'published' = 'draft';
}

export class ArticleChange extends PartialType(NewArticle, { skipNullProperties: false }) {}
// #endregion

// #region controller
@Hal(Article)
@Controller('articles')
export class ArticlesController {
  constructor(private readonly articles: Articles) {}

  @Get(':id') findOne(@Param('id') id: string) {
    return this.articles.findOne(+id);
  }

  // Your other handlers follow, as they are.
  // #endregion

  @Get() findAll(@Query('page') page?: string) {
    return this.articles.findAll(Number(page ?? 1));
  }

  @Post()
  @UseGuards(AuthGuard('bearer'))
  create(@Body() article: NewArticle) {
    return this.articles.create(article);
  }

  @Patch(':id')
  @UseGuards(AuthGuard('bearer'))
  update(@Param('id') id: string, @Body() change: ArticleChange) {
    return this.articles.update(+id, change);
  }

  // #region middleware
  @Delete(':id')
  @Action({ allow: ({ request }) => isStaff(request), load: false }) // the same test that the middleware makes
  remove(@Param('id') id: string) {
    return this.articles.remove(+id);
  }
  // #endregion
}
