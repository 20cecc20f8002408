import { parse } from 'node:querystring';
import { Body, Controller, Get, Headers, Post, Query } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsArray, IsIn, IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
import { Action, Hal, mergeOpenApi } from 'nestjs-halyard';
import { createClient } from 'nestjs-halyard/client';
import { problemsOf } from '../support/findings.js';
import { platforms, start } from '../support/start.js';

class Board {
  @IsInt() id!: number;
}
class Pin {
  @IsInt() id!: number;
  @IsInt() boardId!: number;
}
class NewBoard {
  @IsString() name!: string;
}
class Filter {
  @IsString() name!: string;
}
class Search {
  @IsOptional() @IsIn(['open', 'done']) state?: string;
  @IsOptional() @IsArray() @IsString({ each: true }) tag?: string[];
  @IsOptional() @ValidateNested() @Type(() => Filter) filter?: Filter;
}

const description = 'Makes a board that only you can see.';
const TYPES = ['application/hal+json', 'application/prs.hal-forms+json', 'application/ld+json'];
const JSON_API = { accept: 'application/vnd.api+json' };

/** One level of brackets, as `qs` reads them. */
function withBrackets(text: string) {
  const { 'filter[name]': name, ...query } = parse(text ?? '');
  return name ? { ...query, filter: { name } } : query;
}

describe.each(platforms)('on %s', (platform) => {
  const seen: unknown[] = [];
  @Hal(Board)
  @Controller('boards')
  class Boards {
    @Get() findAll(@Query() query: Search) {
      seen.push(query);
      return [{ id: 1 }];
    }
    @Get(':id') findOne() {
      return { id: 1 };
    }
    @Post()
    @Action({ description, idempotencyKey: true })
    create(@Body() _board: NewBoard, @Headers('idempotency-key') key: string) {
      seen.push(key);
      return { id: 2 };
    }
    @Post(':id/copy') @Action({ description, idempotencyKey: true }) copy() {}
    @Post(':id/lock') @Action({ idempotencyKey: false }) lock() {}
  }
  @Hal(Pin)
  @Controller('boards/:boardId/pins')
  class Pins {
    @Get() findAll(@Query() query: Search) {
      seen.push(query);
      return [];
    }
    @Get(':id') findOne() {}
  }
  const open = () =>
    start(platform, {
      controllers: [Boards, Pins],
      hal: { formats: ['hal-forms', 'json-ld', 'json-api'] },
      fastify: { routerOptions: { querystringParser: withBrackets } },
      prepare(app) {
        if (platform === 'express') app.getHttpAdapter().getInstance().set('query parser', 'extended');
        app.enableCors();
      },
    });

  describe('description and idempotencyKey', () => {
    const members = { description, idempotency_key: true };

    it('are in the link in every format', async () => {
      const api = await open();
      for (const accept of TYPES) {
        const { json } = await api.get('/boards', { accept });
        const { copy, lock } = json._embedded.item[0]._links;
        expect([json._links.create, copy]).toMatchObject([members, members]);
        expect(lock).toEqual({ href: '/boards/1/lock', method: 'POST' });
      }
      expect((await api.get('/boards', { accept: TYPES[1] })).json._templates.create).toMatchObject(members);
      expect((await api.get('/boards', JSON_API)).json.meta.actions.create).toMatchObject(members);
    });

    it('are in OPTIONS and OpenAPI, and once beside swagger', async () => {
      const api = await open();
      const merged: any = mergeOpenApi(api.app, SwaggerModule.createDocument(api.app, new DocumentBuilder().build()));
      const items = [
        (await api.call('OPTIONS', '/boards')).json,
        (await api.get('/openapi.json')).json.paths['/boards'],
        merged.paths['/boards'],
      ];
      for (const { post } of items)
        expect(post).toMatchObject({
          description,
          parameters: [{ name: 'Idempotency-Key', in: 'header', required: false }],
        });
      expect((await api.call('OPTIONS', '/boards/1/lock')).json.post).not.toHaveProperty('parameters');
    });

    it("let the client's key reach the handler, and pass a preflight", async () => {
      const api = await open();
      await (await createClient(api.origin).get('/boards')).submit('create', { name: 'Plans' });
      expect(seen.at(-1)).toHaveLength(36);
      const { headers } = await api.call('OPTIONS', '/boards', undefined, {
        origin: api.origin,
        'access-control-request-method': 'POST',
        'access-control-request-headers': 'idempotency-key',
      });
      expect(headers['access-control-allow-headers']).toBe('idempotency-key');
    });
  });

  describe('a link to a collection with a typed query', () => {
    it('names the query in every format, and is no template', async () => {
      const api = await open();
      const $ref = `${api.origin}/schemas/1.0.0/search.json`;
      for (const accept of TYPES) {
        expect((await api.get('/', { accept })).json._links.boards).toEqual({
          href: '/boards',
          query: { $ref },
          describedby: expect.any(String),
        });
        expect((await api.get('/boards/1', { accept })).json._links.pins).toEqual({
          href: '/boards/1/pins',
          query: { $ref },
        });
      }
      expect((await api.get('/', JSON_API)).json.meta.links.boards).toMatchObject({
        href: '/boards',
        meta: { query: $ref },
      });
    });

    it('takes variables from the client, which can check them first', async () => {
      const client = createClient((await open()).origin);
      const [root, board] = [await client.root(), await client.get('/boards/1')];
      const variables = { state: 'open', tag: ['a b', 'c&d'], filter: { name: 'é' } };
      await root.follow('boards', variables);
      await board.follow('pins', { state: undefined, tag: ['one'] });
      expect(seen.slice(-2)).toEqual([variables, { tag: ['one'] }]);
      expect(await root.validate('boards', variables)).toEqual([]);
      expect(await root.validate('boards', { state: 'lost' })).toMatchObject([{ parameter: 'state', rule: 'enum' }]);
    });
  });
});

it('stops start-up on an idempotency key for a GET', async () => {
  @Hal(Board)
  @Controller('boards')
  class Boards {
    @Get(':id') @Action({ idempotencyKey: true }) findOne() {}
  }
  expect(await problemsOf({ controllers: [Boards] })).toContain(
    'Boards.findOne: @Action has idempotencyKey, but GET changes nothing',
  );
});
