import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Delete,
  Get,
  Param,
  Post,
  Query,
  ValidationPipe,
  type CallHandler,
  type Type,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiOkResponse } from '@nestjs/swagger';
import { Exclude, Expose, Type as Nested } from 'class-transformer';
import { IsInt, IsString } from 'class-validator';
import { Action, Hal, Page, PageQuery } from 'nestjs-halyard';
import { map } from 'rxjs';
import { hrefsOf } from '../support/hrefs.js';
import { platforms, start, type Answer, type Setup } from '../support/start.js';

class Card {
  @IsString() brand = 'Visa';
  @Exclude() number = 'SECRET';
}
class User {
  @IsInt() id = 1;
  @Expose({ name: 'full_name' }) @IsString() name = 'Ada';
  @Exclude() password = 'SECRET';
  @Nested(() => Card) card = new Card();
}
class NewUser {
  @IsString() name!: string;
}

const HAL = { accept: 'application/hal+json' };

/** The same controller each time, since decorators leave their marks on a class. */
function usersController(...decorators: ClassDecorator[]): Type {
  @Controller('users')
  class UsersController {
    @Get() findAll(@Query() query: PageQuery) {
      return query.page === 99 ? [] : [Object.assign(new User(), { query })];
    }
    @Post() create(@Body() body: NewUser) {
      return Object.assign(new User(), body);
    }
    @Get(':id') findOne(@Param('id') id: string) {
      return id === '1' ? new User() : null;
    }
    @Post(':id/ban') ban() {
      throw new Error('SECRET');
    }
    @Post(':id/touch') touch() {}
    @Delete(':id') remove() {
      return { affected: 1 };
    }
  }
  for (const decorator of decorators) decorator(UsersController);
  return UsersController;
}

const usual: Setup['prepare'] = (app) => {
  app.useGlobalPipes(new ValidationPipe({ whitelist: true }));
  app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
  app.enableCors();
};

const REQUESTS: [string, string, unknown?, Record<string, string>?][] = [
  ['GET', '/users?page=2&utm=x'],
  ['GET', '/users?page=0'],
  ['GET', '/users/1'],
  ['GET', '/users/1', undefined, { accept: 'application/json, text/plain, */*' }],
  ['GET', '/users/1', undefined, { accept: 'text/html,*/*;q=0.8' }],
  ['GET', '/users/1', undefined, { host: 'not a host' }],
  ['GET', '/users/2'],
  ['GET', '/users/%E0'],
  ['HEAD', '/users/1'],
  ['POST', '/users', { name: 'Bo', _links: {}, extra: 1 }],
  ['POST', '/users', { name: 5 }],
  ['POST', '/users', '{"name":'],
  ['POST', '/users', 'name=Bo', { 'content-type': 'application/x-www-form-urlencoded' }],
  ['POST', '/users', '<name/>', { 'content-type': 'application/xml' }],
  ['POST', '/users/1/ban'],
  ['POST', '/users/1/touch'],
  ['DELETE', '/users/1'],
  ['PUT', '/users/1', {}],
  ['OPTIONS', '/users/1'],
  ['GET', '/elsewhere'],
];

/** `Vary` has to grow, since the answer now depends on `Accept`. */
const comparable = ({ status, text, headers: { date, vary, ...headers } }: Answer) => ({ status, text, headers });

describe.each(platforms)('an existing application on %s', (platform) => {
  describe("with plainJson: 'untouched'", () => {
    const hal = { plainJson: 'untouched' } as const;

    it.each([
      ['a pipe, a serializer and CORS', usual],
      ['none of them', undefined],
    ])('answers released clients byte for byte as before, with %s', async (_name, prepare) => {
      const before = await start(platform, { hal: false, controllers: [usersController()], prepare });
      const after = await start(platform, { hal, controllers: [usersController(Hal(User))], prepare });
      for (const request of REQUESTS) {
        const [was, is] = [await before.call(...request), await after.call(...request)];
        expect({ request, ...comparable(is) }).toEqual({ request, ...comparable(was) });
      }
    });

    it('gives HAL to a client that asks for it', async () => {
      const { get } = await start(platform, { controllers: [usersController(Hal(User, hal))], prepare: usual });
      expect((await get('/users/1')).headers.vary).toMatch(/Accept/);
      expect((await get('/users/1', HAL)).json).toMatchObject({
        full_name: 'Ada',
        _links: { self: { href: '/users/1' } },
      });
      expect((await get('/users/2', HAL)).type).toBe('application/problem+json');
    });

    it('holds plain clients to policies', async () => {
      @Hal(User)
      @Controller('users')
      class UsersController {
        @Get(':id') findOne() {
          return new User();
        }
        @Delete(':id') @Action({ allow: () => false }) remove() {}
      }
      const { call } = await start(platform, { hal, controllers: [UsersController] });
      expect(await call('DELETE', '/users/1')).toMatchObject({ status: 403, type: 'application/json' });
    });

    it('warns of what plain clients would miss', async () => {
      const { logs } = await start(platform, { hal, controllers: [usersController(Hal(User))] });
      expect(logs.warn.map((warning) => warning.split(':')[0])).toEqual([
        'User.password, Card.number',
        'UsersController.findAll',
        'UsersController.create',
      ]);
      expect(
        (await start(platform, { hal, controllers: [usersController(Hal(User))], prepare: usual })).logs.warn,
      ).toEqual([]);
    });
  });

  describe('with envelopes', () => {
    const envelope = {
      intercept: (_context: unknown, next: CallHandler) => next.handle().pipe(map((data) => ({ data }))),
    };
    const prepare: Setup['prepare'] = (app) => {
      app.useGlobalInterceptors(envelope);
      usual(app);
    };

    it("unwraps an interceptor's for HAL clients only, and keeps it off the root and the schemas", async () => {
      const { get, call } = await start(platform, {
        hal: { plainJson: 'untouched', unwrap: ({ data }) => data },
        controllers: [usersController(Hal(User))],
        prepare,
      });
      expect((await get('/users/1')).json).toEqual({ data: { id: 1, full_name: 'Ada', card: { brand: 'Visa' } } });
      const { json } = await get('/users/1', HAL);
      expect(json).toMatchObject({ id: 1, full_name: 'Ada' });
      expect((await get(json.$schema)).json.type).toBe('object');
      expect((await get('/')).json._links.users.href).toBe('/users');
      expect((await get('/users/2', HAL)).status).toBe(404);
      expect((await call('POST', '/users/1/touch', undefined, HAL)).status).toBe(204);
    });

    it('turns a paging shape into a Page, and believes Swagger only about resources', async () => {
      class UserList {
        @IsInt() count!: number;
      }
      const unwrap = (result: any, { offset = 0 }: any) =>
        result.rows ? new Page(result.rows, { total: result.count, next: { offset: Number(offset) + 1 } }) : result;

      @Hal(User, { unwrap })
      @Controller('users')
      class UsersController {
        @Get() @ApiOkResponse({ type: UserList }) findAll() {
          return { rows: [new User()], count: 9 };
        }
        @Get(':id') findOne() {}
        @Get(':id/boss') @ApiOkResponse({ type: User }) boss() {
          return new User();
        }
      }
      const { get } = await start(platform, { controllers: [UsersController] });
      const { json } = await get('/users?offset=3');
      expect([json.total, hrefsOf(json).next]).toEqual([9, '/users?offset=4']);
      expect((await get('/users/2/boss')).json._links.self.href).toBe('/users/1');
    });

    it('sends no envelope that it was not told of', async () => {
      const { get, logs } = await start(platform, { controllers: [usersController(Hal(User))], prepare });
      expect((await get('/users/1')).status).toBe(500);
      expect(logs.error).toEqual([expect.stringMatching(/^UsersController.findOne: .*unwrap/)]);
    });
  });
});
