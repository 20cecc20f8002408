import {
  BadRequestException,
  Body,
  Controller,
  Delete,
  Get,
  Param,
  Patch,
  Post,
  Query,
  UseGuards,
  type PipeTransform,
} from '@nestjs/common';
import { AuthGuard } from '@nestjs/passport';
import { Action, Hal, SchemaType } from 'nestjs-halyard';
import { z } from 'zod';
import { Articles, isStaff } from './existing.js';

class ZodPipe implements PipeTransform {
  constructor(private readonly schema: z.ZodType) {}

  transform(value: unknown): unknown {
    const result = this.schema.safeParse(value);
    if (!result.success) throw new BadRequestException('Check the article.');
    return result.data;
  }
}

// #region resource
const status = z.enum(['draft', 'published']);

export class Article extends SchemaType(z.object({ id: z.int(), title: z.string(), status })) {}
// #endregion

// #region bodies
const newArticle = z.object({ title: z.string().min(1), status: status.default('draft') });
const articleChange = newArticle.partial();

class NewArticle extends SchemaType(newArticle) {}
class ArticleChange extends SchemaType(articleChange) {}
// #endregion

@Hal(Article)
@Controller('articles')
export class ArticlesController {
  constructor(private readonly articles: Articles) {}

  @Get(':id') findOne(@Param('id') id: string) {
    return this.articles.findOne(+id);
  }

  @Get() findAll(@Query('page') page?: string) {
    return this.articles.findAll(Number(page ?? 1));
  }

  @Post()
  @UseGuards(AuthGuard('bearer'))
  @Action({ body: NewArticle })
  create(@Body(new ZodPipe(newArticle)) article: z.infer<typeof newArticle>) {
    return this.articles.create(article);
  }

  // #region update
  @Patch(':id')
  @UseGuards(AuthGuard('bearer'))
  @Action({ body: ArticleChange })
  update(@Param('id') id: string, @Body(new ZodPipe(articleChange)) change: z.infer<typeof articleChange>) {
    return this.articles.update(+id, change);
  }
  // #endregion

  @Delete(':id')
  @Action({ allow: ({ request }) => isStaff(request), load: false })
  remove(@Param('id') id: string) {
    return this.articles.remove(+id);
  }
}
