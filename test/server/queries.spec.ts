import {
  Controller,
  DefaultValuePipe,
  ForbiddenException,
  Get,
  ParseArrayPipe,
  Query,
  ValidationPipe,
} from '@nestjs/common';
import { Type } from 'class-transformer';
import { IsArray, IsIn, IsInt, IsObject, IsOptional, IsString, ValidateNested } from 'class-validator';
import { Hal, Page, Returns, SchemaType } from 'nestjs-halyard';
import { createClient } from 'nestjs-halyard/client';
import { z } from 'zod';
import { start, type Platform, type Setup } from '../support/start.js';

class Tree {
  @IsInt() id!: number;
}
class Where {
  @IsOptional() @IsIn(['oak', 'ash']) wood?: string;
  @IsOptional() @IsArray() @IsString({ each: true }) soils?: string[];
}
class Order {
  @IsString() by!: string;
}
class TreeQuery {
  @IsOptional() @IsArray() @IsString({ each: true }) tag?: string[];
  @IsOptional() @IsIn(['young', 'old']) age?: string;
  @IsOptional() @IsString() note?: string;
  @IsOptional() @ValidateNested() @Type(() => Where) where?: Where;
  @IsOptional() @IsArray() @ValidateNested({ each: true }) @Type(() => Order) sort?: Order[];
  @IsOptional() @IsObject() rings?: Record<string, string>;
}
class ZodQuery extends SchemaType(
  z.object({
    tag: z.array(z.string()).optional(),
    age: z.enum(['young', 'old']).optional(),
    note: z.string().optional(),
    where: z.object({ wood: z.enum(['oak', 'ash']).optional(), soils: z.array(z.string()).optional() }).optional(),
    sort: z.array(z.object({ by: z.string() })).optional(),
    rings: z.record(z.string(), z.string()).optional(),
  }),
) {}

let got;
@Hal(Tree)
@Controller('trees')
class Trees {
  @Get() findAll(@Query() query: TreeQuery) {
    got = JSON.parse(JSON.stringify(query));
    return new Page([{ id: 1 }], { next: { page: 2 }, first: { tag: ['x'] } });
  }
  @Get('zod') @Returns('raw') zod(@Query() query: ZodQuery) {
    got = JSON.parse(JSON.stringify(query));
  }
  @Get('single') @Returns('raw') single(
    @Query('felled') felled?: boolean,
    @Query('height', new DefaultValuePipe(2)) height?: number,
    @Query('since') since?: Date,
    @Query('tag') tag?: string[],
    @Query('ids', new ParseArrayPipe({ items: Number, optional: true })) ids?: number[],
    @Query('either') either?: string | string[],
    @Query('page[size]') size?: string,
  ) {
    got = { felled, height, since, tag, ids, either, size };
  }
  @Get(':id') findOne() {
    return { id: 1 };
  }
}

const READ = [
  ['tag=a', { tag: ['a'] }],
  ['tag[]=a', { tag: ['a'] }],
  ['tag%5B%5D=a&tag%5B%5D=b', { tag: ['a', 'b'] }],
  ['tag[10]=b&tag[2]=a', { tag: ['a', 'b'] }],
  ['where[wood]=oak&where[soils]=clay', { where: { wood: 'oak', soils: ['clay'] } }],
  ['where[soils][]=clay&where[wood]=', { where: { soils: ['clay'] } }],
  ['sort[1][by]=age&sort[0][by]=name', { sort: [{ by: 'name' }, { by: 'age' }] }],
  ['rings[2024]=wide', { rings: { 2024: 'wide' } }],
  ['age=&note=', { note: '' }],
  ['age&where=&tag=', { tag: [] }],
] as const;
const REFUSED = [
  'where[wood]=elm',
  'where[bark]=x',
  'where[wood]x=oak',
  'where[0][wood]=oak',
  'note[$ne]=x',
  'note[]=x',
  'tag[a]=b',
  'sort[][by]=a',
  'where=x&where[wood]=oak',
  'rings[__proto__][a]=b',
];

describe.each(['express', 'express, extended', 'fastify'])('a query on %s', (where) => {
  const platform = where.split(',')[0] as Platform;
  const open = ({ prepare, ...setup }: Setup = {}) =>
    start(platform, {
      controllers: [Trees],
      ...setup,
      prepare(app) {
        if (where.endsWith('extended')) app.getHttpAdapter().getInstance().set('query parser', 'extended');
        prepare?.(app);
      },
    });

  it.each([
    ["Halyard's validation", '/trees', []],
    ["the application's pipe", '/trees', [new ValidationPipe({ whitelist: true, transform: true })]],
    ['zod', '/trees/zod', []],
  ])('is read by its brackets, or refused, under %s', async (_, path, pipes) => {
    const api = await open({ prepare: (app) => app.useGlobalPipes(...pipes) });
    for (const [sent, expected] of READ) {
      got = undefined;
      const { status } = await api.get(`${path}?${sent}`);
      expect({ sent, status, got }).toEqual({ sent, status: 200, got: expected });
    }
    for (const sent of REFUSED) {
      const { json } = await api.get(`${path}?${sent}`);
      expect([sent, json?.type]).toEqual([sent, '/problems/invalid-query']);
    }
  });

  it('shows middleware and guards what the handler gets', async () => {
    const seen: unknown[] = [];
    const note = (request, _response, next) => (seen.push(request.query.tag), next());
    const api = await open({
      prepare(app) {
        if (platform === 'express') app.use(note);
        else app.getHttpAdapter().getInstance().addHook('onRequest', note);
        app.useGlobalGuards({
          canActivate(context) {
            if (context.switchToHttp().getRequest().query.where?.wood === 'ash') throw new ForbiddenException();
            return true;
          },
        });
      },
    });
    expect((await api.get('/trees?tag[]=a&where[wood]=ash')).status).toBe(403);
    expect(seen).toEqual([['a']]);
  });

  it('leaves out a blank number or boolean, of which a pipe would make 0 or false', async () => {
    const api = await open({ prepare: (app) => app.useGlobalPipes(new ValidationPipe({ transform: true })) });
    await api.get('/trees/single?felled=&height=');
    expect([got.felled, got.height]).toEqual([undefined, 2]);
  });

  it('gives single parameters their declared types', async () => {
    const api = await open();
    await api.get('/trees/single?felled=false&height=1.5&since=2030-01-31&tag=a&ids=1,2&either[]=x');
    expect(got).toEqual({
      felled: false,
      height: 1.5,
      since: new Date('2030-01-31'),
      tag: ['a'],
      ids: [1, 2],
      either: ['x'],
    });
    await api.get('/trees/single?felled=&height=&since=');
    expect(got).toEqual({ height: 2 });
    const { json } = await api.get('/trees/single?felled=perhaps&height=1&height=2&since=2030-02-31');
    expect(json.errors.map(({ parameter }) => parameter).sort()).toEqual(['felled', 'height', 'since']);
    if (where.endsWith('extended')) return;
    await api.get('/trees/single?page[size]=5');
    expect(got.size).toBe('5');
    expect((await api.get('/trees/single?either[$ne]=x')).status).toBe(400);
  });

  it('is written by the client as it is read, and kept by paging links', async () => {
    const api = await open();
    const variables = { tag: ['[a]'], note: 'n', where: { wood: 'oak', soils: ['clay'] }, sort: [{ by: 'age' }] };
    const trees = await (await createClient(api.origin).root()).follow('trees', variables);
    expect(got).toEqual(variables);
    await trees.follow('search', { sort: variables.sort });
    expect(got).toEqual({ sort: variables.sort });
    await (await trees.follow('search', variables)).follow('next');
    expect(got).toEqual(variables);
    expect((await api.get('/trees?tag[]=a&where[wood]=oak')).json._links.first.href).toBe(
      '/trees?where%5Bwood%5D=oak&tag=x',
    );
  });

  it("is never cut short by a parser's depth", async () => {
    const { status } = await (await open()).get('/trees?rings[a][b][c][d][e][f]=x');
    if (where.endsWith('extended')) expect(status).toBe(400);
    else expect(got).toEqual({ rings: { a: { b: { c: { d: { e: { f: 'x' } } } } } } });
  });

  it('logs once that it ignores brackets which nothing declares', async () => {
    const api = await open();
    for (const sent of ['filter[wood]=oak', 'utm[a]=b']) expect((await api.get(`/trees?${sent}`)).status).toBe(200);
    expect(api.logs.warn).toEqual([expect.stringContaining('"filter[wood]"')]);
  });

  it('stays as it was for a plain client', async () => {
    const api = await open({ hal: { plainJson: 'untouched' } });
    await api.get('/trees/single?felled=false&tag=a');
    expect(got).toMatchObject({ felled: 'false', tag: 'a' });
    await api.get('/trees?age=&tag[]=a');
    expect(got).toEqual({
      age: '',
      [where.endsWith('extended') ? 'tag' : 'tag[]']: where.endsWith('extended') ? ['a'] : 'a',
    });
  });
});
