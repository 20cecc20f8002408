import {
  Body,
  Controller,
  DefaultValuePipe,
  Get,
  Injectable,
  ParseArrayPipe,
  ParseBoolPipe,
  ParseEnumPipe,
  ParseIntPipe,
  ParseUUIDPipe,
  Post,
  Query,
  Scope,
  StandardSchemaValidationPipe,
  UsePipes,
  ValidationPipe,
  type PipeTransform,
} from '@nestjs/common';
import { IsInt, IsOptional, IsString, Min } from 'class-validator';
import { Action, Hal, Returns } from 'nestjs-halyard';
import { z } from 'zod';
import { accepts, resolve } from '../support/schemas.js';
import { platforms, start, type Platform, type Setup } from '../support/start.js';

class Line {
  @IsString() sku!: string;
  @IsOptional() @IsInt() @Min(1) count?: number;
}
class Grouped {
  @IsString({ groups: ['a'] }) a!: string;
  @IsString({ groups: ['b'] }) b!: string;
}
class Ruleless {
  note = '';
}
class TrimPipe implements PipeTransform {
  transform(value: unknown) {
    return value;
  }
}
@Injectable({ scope: Scope.REQUEST })
class ScopedPipe extends ParseArrayPipe {}
enum Colour {
  Red = 'red',
}

const UUID = '9b1deb4d-3b7d-4bad-9bdd-2b0d7b3dcb6d';
const strict = () => new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true });
const zodLine = z.strictObject({
  sku: z.string().regex(/^s\d$/i).meta({ example: 'S1', 'x-order': 1 }),
  note: z.string().min(1).nullish(),
  ref: z.union([z.string(), z.number()]).optional(),
  size: z.tuple([z.number(), z.number().optional()]).optional(),
  price: z.number().multipleOf(0.01).optional(),
  site: z.url().optional(),
});
const zodTree: z.ZodType = z.object({
  get children() {
    return z.array(zodTree).optional();
  },
});

@Hal()
@Controller()
class BodiesController {
  @Post('unpiped') unpiped(@Body() _body: Line) {}
  @Post('lenient') lenient(@Body(ValidationPipe) _body: Line) {}
  @Post('skipping') skipping(@Body(new ValidationPipe({ skipMissingProperties: true })) _body: Line) {}
  @Post('stripped') @UsePipes(new ValidationPipe({ whitelist: true })) stripped(@Body(strict()) _body: Line) {}
  @Post('groups') @UsePipes(new ValidationPipe({ groups: ['a'] })) groups(
    @Body(new ValidationPipe({ groups: ['b'] })) _body: Grouped,
  ) {}
  @Post('keyed') keyed(@Body('line', strict()) _line: Line, @Body('times', ParseIntPipe) _times: number) {}
  @Post('optional') optional(@Body('times', new DefaultValuePipe(1), ParseIntPipe) _times: number) {}
  @Post('parsed') parsed(@Body(new ParseArrayPipe({ items: Line })) _lines: Line[]) {}
  @Post('listed') @Action({ body: [Line] }) listed(@Body() _lines: Line[]) {}
  @Post('stated')
  @Action({ body: { properties: { on: { type: 'boolean' } }, required: ['on'] } })
  stated(@Body() _body: object) {}
  @Post('zod') zod(@Body({ schema: zodLine }) _body: object) {}
  @Post('piped_zod') @UsePipes(StandardSchemaValidationPipe) pipedZod(@Body({ schema: zodLine }) _body: object) {}
  @Post('zod_tree') zodTree(@Body('tree', { schema: zodTree }) _tree: object) {}
}

const zodCases = [
  [{ sku: 'S1', note: null, ref: 1, size: [1], price: 19.99, site: 'https://example.com/ä' }],
  [
    { sku: 'x' },
    { sku: 's1', note: '' },
    { sku: 's1', ref: true },
    { sku: 's1', size: ['a'] },
    { sku: 's1', extra: 1 },
  ],
] as const;

/** By rel: bodies that the server takes, and bodies that it refuses. */
const BODIES: Record<string, readonly [readonly object[], readonly object[]]> = {
  unpiped: [[{ sku: 'a', count: null }], [{}, { sku: 'a', extra: 1 }, { sku: 'a', count: 0 }]],
  lenient: [[{ sku: 'a', extra: 1 }], [{}]],
  skipping: [[{}, { sku: null }], [{ sku: 1 }]],
  stripped: [[{ sku: 'a', extra: 1 }], [{}]],
  groups: [[{ a: '', b: '' }], [{ a: '' }, { b: '' }]],
  keyed: [
    [{ line: { sku: 'a' }, times: 2, extra: 1 }],
    [{ times: 2 }, { line: { sku: 'a' } }, { line: { sku: 'a', extra: 1 }, times: 2 }],
  ],
  optional: [[{}, { times: null }, { times: 2 }], [{ times: 1.5 }]],
  parsed: [
    [[], [{ sku: 'a', extra: 1 }]],
    [{}, [{}]],
  ],
  listed: [[[{ sku: 'a' }]], [{ sku: 'a' }, [{ sku: 'a', extra: 1 }]]],
  stated: [[{ on: true }], [{}, { on: 1 }, []]],
  zod: zodCases,
  piped_zod: zodCases,
  zod_tree: [[{ tree: { children: [{ children: [] }] } }], [{}, { tree: { children: [{ children: 1 }] } }]],
};

/** Serves each handler alone, since one class under different pipes would give two schemas one name. */
async function serve(platform: Platform, controller: any, rel: string, setup: Setup = {}) {
  @Hal()
  @Controller()
  class OneRoute extends controller {}
  const name = rel.replace(/_(.)/, (_, letter) => letter.toUpperCase());
  for (const other of Object.getOwnPropertyNames(controller.prototype))
    if (other !== name && other !== 'constructor') (OneRoute.prototype as any)[other] = () => {};

  const api = await start(platform, { controllers: [OneRoute], ...setup });
  const link = (await api.get('/')).json._links[rel];
  return { api, link, schema: await resolve(api, link.body ?? link.query) };
}

describe.each(platforms)('inputs on %s', (platform) => {
  it.each(Object.entries(BODIES))(
    'gives the body of %s a schema that agrees with the server',
    async (rel, [good, bad]) => {
      const { api, link, schema } = await serve(platform, BodiesController, rel);
      for (const body of [...good, ...bad]) {
        const { status } = await api.call('POST', link.href, body);
        const isGood = good.includes(body);
        expect({ body, status, accepted: accepts(schema, body) }).toEqual({
          body,
          status: isGood ? 204 : 400,
          accepted: isGood,
        });
      }
    },
  );

  it('writes a nullable zod property as a person would', async () => {
    const { schema } = await serve(platform, BodiesController, 'zod');
    expect(schema.properties.note).toEqual({ type: ['string', 'null'], minLength: 1 });
  });

  it('follows a global pipe, and still validates the array that it skips', async () => {
    const prepare: Setup['prepare'] = (app) => app.useGlobalPipes(new ValidationPipe());
    expect(
      accepts((await serve(platform, BodiesController, 'unpiped', { prepare })).schema, { sku: 'a', extra: 1 }),
    ).toBe(true);
    const { api } = await serve(platform, BodiesController, 'listed', { prepare });
    expect((await api.call('POST', '/listed', [{ sku: 'a' }, {}])).json.errors[0].pointer).toBe('#/1/sku');
  });

  @Hal()
  @Controller()
  class OpenController {
    @Post('trimmed') trimmed(@Body(TrimPipe) _body: Line) {}
    @Post('scoped') scoped(@Body('sku') _sku: string, @Query('tags', ScopedPipe) _tags: string[]) {}
    @Post('ruleless') ruleless(@Body() _body: Ruleless) {}
    @Post('untyped') untyped(@Body() _body: Partial<Line>) {}
    @Post('unpiped') unpiped(@Body() _body: Line) {}
  }

  it.each([
    ['trimmed', {}, /does not know what TrimPipe accepts/],
    ['ruleless', {}, /Ruleless has no rules/],
    ['untyped', {}, /its type is no class/],
    ['unpiped', { validation: false }, /nothing validates it/],
  ])('leaves the body of %s open, and says why', async (rel, hal, warning) => {
    const { api, link, schema } = await serve(platform, OpenController, rel, { hal });
    const body = { sku: 1, extra: 1 };
    expect([accepts(schema, body), (await api.call('POST', link.href, body)).status]).toEqual([true, 204]);
    expect(api.logs.warn).toEqual([expect.stringMatching(warning)]);
  });

  it('claims nothing for a pipe that is made per request', async () => {
    const { api, link } = await serve(platform, OpenController, 'scoped');
    expect(await resolve(api, link.query)).not.toHaveProperty('required');
  });

  @Hal()
  @Controller()
  class QueriesController {
    @Get('scalars')
    @Returns('raw')
    scalars(
      @Query('page', new DefaultValuePipe(1), ParseIntPipe) _page: number,
      @Query('all', new ParseBoolPipe({ optional: true })) _all: boolean,
      @Query('colour', new ParseEnumPipe(Colour)) _colour: Colour,
      @Query('owner', ParseUUIDPipe) _owner: string,
      @Query('ids', new ParseArrayPipe({ items: Number, optional: true })) _ids: number[],
      @Query('q') _q: string,
    ) {}
    @Get('lines') @Returns('raw') lines(@Query() query: Line) {
      return query;
    }
    @Get('zod') @Returns('raw') zod(
      @Query({ schema: z.object({ limit: z.coerce.number().max(9).default(5) }) }) query: object,
    ) {
      return query;
    }
  }

  it("describes single parameters by Nest's parse pipes", async () => {
    const { api, link, schema } = await serve(platform, QueriesController, 'scalars');
    expect(link.href).toBe('/scalars{?page,all,colour,owner,ids*,q}');
    expect(schema.required).toEqual(['colour', 'owner']);
    expect(schema.properties).toEqual({
      page: { type: 'integer', default: 1 },
      all: { type: 'boolean' },
      colour: { type: 'string', enum: ['red'] },
      owner: { type: 'string', format: 'uuid' },
      ids: { type: 'array', items: { type: 'number' } },
      q: { type: 'string' },
    });
    expect((await api.get(`/scalars?colour=red&owner=${UUID}&ids=1&ids=2`)).status).toBe(200);
    expect((await api.get(`/scalars?colour=blue&owner=${UUID}`)).json.errors[0].parameter).toBe('colour');
  });

  it('converts and validates a query that no pipe does, ignoring what it does not know', async () => {
    const { api, schema } = await serve(platform, QueriesController, 'lines');
    expect((await api.get('/lines?sku=a&count=2&utm=x')).json).toEqual({ sku: 'a', count: 2 });
    expect(schema.properties.count).toEqual({ type: 'integer', minimum: 1 });
    expect((await api.get('/lines?sku=a&count=0')).json.errors[0].parameter).toBe('count');
    expect([accepts(schema, { sku: 'a', utm: 'x' }), accepts(schema, { sku: 'a', count: 0 })]).toEqual([true, false]);
  });

  it('warns of a number that the pipe will never get', async () => {
    const prepare: Setup['prepare'] = (app) => app.useGlobalPipes(new ValidationPipe());
    const { api } = await serve(platform, QueriesController, 'lines', { prepare });
    expect(api.logs.warn).toEqual([expect.stringMatching(/^Line.count: a query holds text/)]);
  });

  it('describes and validates a zod query', async () => {
    const { api, link, schema } = await serve(platform, QueriesController, 'zod');
    expect([link.href, schema.properties.limit]).toEqual(['/zod{?limit}', { type: 'number', maximum: 9, default: 5 }]);
    expect([(await api.get('/zod')).json, (await api.get('/zod?limit=10')).status]).toEqual([{ limit: 5 }, 400]);
  });
});
