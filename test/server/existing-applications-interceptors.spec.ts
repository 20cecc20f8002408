import { CACHE_MANAGER, CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Injectable,
  Post,
  Query,
  SerializeOptions,
  StandardSchemaSerializerInterceptor,
  UseInterceptors,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { APP_INTERCEPTOR, Reflector } from '@nestjs/core';
import { Exclude, Expose, Transform } from 'class-transformer';
import { IsInt, IsOptional } from 'class-validator';
import { Action, Hal, PageQuery, Returns } from 'nestjs-halyard';
import { tap } from 'rxjs';
import { z } from 'zod';
import { problemsOf } from '../support/findings.js';
import { relsOf } from '../support/schemas.js';
import { platforms, start, type Setup } from '../support/start.js';

class User {
  @IsInt() id = 1;
  @Expose({ name: 'full_name' }) @Transform(({ value }) => `${value}!`) name = 'Ada';
  @Expose({ groups: ['admin'] }) email = 'ada@example.com';
  @IsInt() _rank = 3;
  @Exclude() password = 'SECRET';
}

const dataOf = ({ $schema, _links, ...data }: any) => data;
const serializer = (options = {}) => new ClassSerializerInterceptor(new Reflector(), options);
const globally =
  (...interceptors: NestInterceptor[]): Setup['prepare'] =>
  (app) =>
    app.useGlobalInterceptors(...interceptors);

async function* streamOfUsers() {
  yield new User();
}

@Hal(User)
@Controller('users')
class UsersController {
  @Get() findAll() {
    return streamOfUsers();
  }
  @Get(':id') findOne() {
    return new User();
  }
  @Get(':id/admin') @Returns(User) @SerializeOptions({ groups: ['admin'] }) asAdmin() {
    return new User();
  }
  @Get(':id/raw') @Returns('raw') raw() {
    return new User();
  }
}
const controllers = [UsersController];

describe.each(platforms)("an application's interceptors on %s", (platform) => {
  it('see what the handler returned', async () => {
    const seen: unknown[] = [];
    const spy = {
      intercept: (_context: unknown, next: CallHandler) => next.handle().pipe(tap((result) => seen.push(result))),
    };
    await (await start(platform, { controllers, prepare: globally(spy) })).get('/users/1');
    expect(seen).toStrictEqual([new User()]);
  });

  describe('ClassSerializerInterceptor', () => {
    it('has its work done once, with its options and @SerializeOptions', async () => {
      const { get } = await start(platform, { controllers, prepare: globally(serializer({ excludePrefixes: ['_'] })) });
      expect(dataOf((await get('/users/1')).json)).toEqual({ id: 1, full_name: 'Ada!' });
      expect(dataOf((await get('/users/1/admin')).json)).toEqual({
        id: 1,
        full_name: 'Ada!',
        email: 'ada@example.com',
      });
    });

    it('hides what any of several would', async () => {
      const { get } = await start(platform, {
        controllers,
        prepare: globally(serializer({ excludePrefixes: ['_'] }), serializer()),
      });
      expect(dataOf((await get('/users/1')).json)).toEqual({ id: 1, full_name: 'Ada!' });
    });

    it.each(['/users/1/raw', '/users'])('still runs on what Halyard does not render, at %s', async (url) => {
      const providers = [{ provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }];
      const { text } = await (await start(platform, { controllers, providers })).get(url);
      expect(text).toContain('Ada!');
      expect(text).not.toContain('SECRET');
    });

    @Injectable()
    class OwnSerializer extends ClassSerializerInterceptor {
      override transformToPlain(value: any) {
        return { ...value, secret: undefined };
      }
    }

    it('runs as a subclass that changes it, unless that would transform twice', async () => {
      class Note {
        @IsInt() id!: number;
        @IsOptional() @IsInt() secret?: number;
      }
      @Hal(Note)
      @Controller('notes')
      class NotesController {
        @Get(':id') findOne() {
          return { id: 1, secret: 2, column: 3 };
        }
      }
      const prepare = globally(new OwnSerializer(new Reflector()));
      const { get } = await start(platform, { controllers: [NotesController], prepare });
      expect(dataOf((await get('/notes/1')).json)).toEqual({ id: 1 });
      expect(await problemsOf({ controllers, prepare })).toMatch(/UsersController: OwnSerializer changes how/);
    });
  });

  it('StandardSchemaSerializerInterceptor still hides what its schema leaves out', async () => {
    class Note {
      @IsInt() id!: number;
      @IsInt() secret!: number;
    }
    @Hal(Note)
    @Controller('notes')
    @UseInterceptors(StandardSchemaSerializerInterceptor)
    @SerializeOptions({ schema: z.object({ id: z.number() }) })
    class NotesController {
      @Get() findAll() {
        return [{ id: 1, secret: 2 }];
      }
      @Get(':id') findOne() {
        return { id: 1, secret: 2 };
      }
    }
    const { get } = await start(platform, { controllers: [NotesController] });
    expect(dataOf((await get('/notes/1')).json)).toEqual({ id: 1 });
    expect((await get('/notes')).json._embedded.item.map(dataOf)).toEqual([{ id: 1 }]);
  });

  describe('CacheInterceptor', () => {
    @Hal(User)
    @Controller('users')
    class UsersController {
      @Get(':id') findOne() {
        return new User();
      }
      @Post(':id/ban') @Action({ allow: ({ user }) => user === 'staff' }) ban() {}
    }
    const signIn = {
      canActivate(context: ExecutionContext) {
        const request = context.switchToHttp().getRequest();
        request.user = request.headers.authorization;
        return true;
      },
    };
    const open = (hal: Setup['hal']) =>
      start(platform, {
        hal,
        imports: [CacheModule.register()],
        controllers: [UsersController],
        providers: [CacheInterceptor, ClassSerializerInterceptor].map((useClass) => ({
          provide: APP_INTERCEPTOR,
          useClass,
        })),
        prepare: (app) => app.useGlobalGuards(signIn),
      });

    it("never replays one caller's links to another", async () => {
      const { get } = await open({});
      expect(relsOf((await get('/users/1', { authorization: 'staff' })).json)).toEqual(['ban', 'self']);
      const { json, headers } = await get('/users/1');
      expect([headers['x-cache'], relsOf(json)]).toEqual(['HIT', ['self']]);
    });

    it('gives the same document from a store that keeps JSON', async () => {
      const { get, app } = await open({});
      const fresh = await get('/users/1');
      const cache = app.get(CACHE_MANAGER);
      await cache.set('/users/1', JSON.parse(JSON.stringify(await cache.get('/users/1'))));
      expect(await get('/users/1')).toMatchObject({ text: fresh.text, headers: { 'x-cache': 'HIT' } });
    });

    it('keeps the answer to a converted query from plain clients', async () => {
      @Hal(User, { plainJson: 'untouched' })
      @Controller('users')
      @UseInterceptors(CacheInterceptor)
      class UsersController {
        @Get() findAll(@Query() { size = 21 }: PageQuery) {
          return Array.from({ length: size }, () => new User());
        }
      }
      const { get } = await start(platform, { imports: [CacheModule.register()], controllers: [UsersController] });
      expect((await get('/users', { accept: 'application/hal+json' })).json._embedded.item).toHaveLength(20);
      expect((await get('/users')).json).toHaveLength(21);
    });

    it('never hands a plain client what was fetched for a HAL one', async () => {
      const { get } = await open({ plainJson: 'untouched' });
      const [hal, plain] = [() => get('/users/1', { accept: 'application/hal+json' }), () => get('/users/1')];
      for (const ask of [hal, plain, hal, plain])
        expect(dataOf((await ask()).json)).toEqual({ id: 1, full_name: 'Ada!', _rank: 3 });
    });
  });
});
