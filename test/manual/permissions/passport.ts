import {
  Body,
  Controller,
  Get,
  Injectable,
  Module,
  Param,
  ParseIntPipe,
  Post,
  Put,
  Req,
  UseGuards,
} from '@nestjs/common';
import { AuthGuard, PassportStrategy } from '@nestjs/passport';
import { IsInt, IsString } from 'class-validator';
import { Action, Current, Hal, HalModule } from 'nestjs-halyard';
import { Strategy } from 'passport-http-bearer';

interface User {
  id: number;
}

class Draft {
  @IsString() title!: string;
}

class Article extends Draft {
  @IsInt() id!: number;
  @IsInt() authorId!: number;
}

const users = new Map<string, User>([
  ['first-author', { id: 1 }],
  ['second-author', { id: 2 }],
]);

const articles: Article[] = [
  { id: 1, authorId: 1, title: 'Reefing early' },
  { id: 2, authorId: 2, title: 'Reading a tide table' },
];

// #region passport
@Injectable()
class BearerStrategy extends PassportStrategy(Strategy) {
  validate(token: string): User | undefined {
    return users.get(token);
  }
}

@Hal(Article)
@Controller('articles')
class ArticlesController {
  @Get() findAll(): Article[] {
    return articles;
  }

  @Get(':id') findOne(@Param('id', ParseIntPipe) id: number): Article | undefined {
    return articles.find((article) => article.id === id);
  }

  @Post()
  @UseGuards(AuthGuard('bearer'))
  create(@Req() { user }: { user: User }, @Body() { title }: Draft): Article {
    const article = { id: articles.length + 1, authorId: user.id, title };
    articles.push(article);
    return article;
  }

  @Put(':id')
  @UseGuards(AuthGuard('bearer'))
  @Action<Article>({ allow: ({ resource, user }) => resource.authorId === user.id })
  update(@Current() article: Article, @Body() { title }: Draft): Article {
    return Object.assign(article, { title });
  }
}

@Module({
  imports: [HalModule.forRoot({ linkGuards: [{ guard: AuthGuard('bearer'), once: true }], warnings: { '*': 'stop' } })],
  controllers: [ArticlesController],
  providers: [BearerStrategy],
})
export class AppModule {}
// #endregion
