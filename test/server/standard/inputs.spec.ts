import * as nest from '@nestjs/common';
import { Body, Controller, Get, Param, Patch, Post, Query, ValidationPipe, type Type } from '@nestjs/common';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { Action, Hal, Returns, schemaOf, SchemaType } from 'nestjs-halyard';
import { createZodDto, ZodValidationPipe } from 'nestjs-zod';
import * as v from 'valibot';
import { z } from 'zod';
import { accepts, resolve } from '../../support/schemas.js';
import { platforms, start } from '../../support/start.js';

const AT = '2030-01-31T12:00:00Z';
const pointersOf = ({ json }: any) => json.errors.map(({ pointer, parameter }: any) => pointer ?? parameter);

class Crate extends SchemaType(z.object({ id: z.int(), size: z.int(), label: z.object({ ink: z.string() }) })) {}
const crate = { id: 1, size: 3, label: { ink: 'red' } };

const PIPES: Record<string, () => nest.PipeTransform[]> = {
  'no pipe': () => [],
  'a strict ValidationPipe': () => [
    new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true, transform: true }),
  ],
  'a whitelist': () => [new ValidationPipe({ whitelist: true })],
  "Nest's pipe for schemas": () => [new nest.StandardSchemaValidationPipe()],
  "nestjs-zod's pipe": () => [new ZodValidationPipe()],
  'a pipe that copies': () => [{ transform: (value) => structuredClone(value) }],
};

describe.each(platforms.flatMap((platform) => Object.keys(PIPES).map((pipes) => [platform, pipes] as const)))(
  'a SchemaType on %s, beside %s',
  (platform, pipes) => {
    let parses = 0;
    const got: unknown[] = [];
    const fields = z.object({
      size: z.int().max(9).default(1),
      packedAt: z.date().optional(),
      cents: z
        .string()
        .transform((text) => (parses++, Number(text) * 100))
        .optional(),
      label: z.object({ ink: z.string().default('black'), bold: z.boolean().optional() }).optional(),
      notify: z.boolean().default(true),
    });
    class NewCrate extends SchemaType(fields) {}
    class CrateEdit extends SchemaType(fields.partial()) {}
    class Search extends SchemaType(
      z.object({
        sizes: z.array(z.int()).optional(),
        limit: z.union([z.int(), z.literal('all')]).optional(),
        open: z.boolean().optional(),
        since: z.date().optional(),
        code: z.string().optional(),
      }),
    ) {}
    const took = (value: unknown) => (got.push(value), crate);

    @Hal(Crate, { plainJson: 'untouched' })
    @Controller('crates')
    class Crates {
      @Get() findAll(@Query() search: Search) {
        return [took(search)];
      }
      @Post() create(@Body() body: NewCrate) {
        return took(body);
      }
      @Post('several') @Action({ body: [NewCrate] }) createSeveral(@Body() bodies: NewCrate[]) {
        return took(bodies);
      }
      @Get(':id') findOne(@Param('id') _id: string) {
        return crate;
      }
      @Patch(':id') update(@Body() body: CrateEdit) {
        return took(body);
      }
    }
    @Controller('plain')
    class Plain {
      @Post() create(@Body() body: NewCrate) {
        return took(body);
      }
    }
    let api: Awaited<ReturnType<typeof start>>;
    const HAL = { accept: 'application/hal+json' };
    beforeAll(async () => {
      const setup = { controllers: [Crates, Plain], prepare: (app: any) => app.useGlobalPipes(...PIPES[pipes]()) };
      // The second application finds the handlers as the first has left them.
      await start(platform, setup);
      api = await start(platform, setup);
    });

    it.each([
      ['/crates', HAL],
      ['/crates', {}],
      ['/plain', {}],
    ])('is parsed once at %s, for %j', async (path, headers) => {
      parses = 0;
      expect((await api.call('POST', path, { packedAt: AT, cents: '2', extra: 1 }, headers)).status).toBe(201);
      expect([got.at(-1), parses]).toEqual([{ size: 1, packedAt: new Date(AT), cents: 200, notify: true }, 1]);
      expect((await api.call('POST', path, { size: 10 }, headers)).status).toBe(400);
    });

    it('is refused with pointers', async () => {
      const refusal = await api.call(
        'POST',
        '/crates',
        { size: 10, packedAt: '2030-02-30T00:00:00Z', label: { ink: 1 } },
        HAL,
      );
      expect(pointersOf(refusal)).toEqual(['#/size', '#/packedAt', '#/label/ink']);
      expect(refusal.json.errors[1].detail).toBe('must be a date and time, such as 2030-01-31T12:00:00Z');
    });

    it('is each item of a stated list', async () => {
      await api.call('POST', '/crates/several', [{ packedAt: AT }], HAL);
      expect(got.at(-1)).toEqual([{ size: 1, packedAt: new Date(AT), notify: true }]);
      expect(pointersOf(await api.call('POST', '/crates/several', [{}, { size: 10 }], HAL))).toEqual(['#/1/size']);
    });

    it('changes only what a PATCH has sent', async () => {
      await api.call('PATCH', '/crates/1', { packedAt: AT, label: { bold: true } }, HAL);
      expect(got.at(-1)).toStrictEqual({ packedAt: new Date(AT), label: { bold: true }, notify: true });
      const { properties } = await resolve(api, (await api.get('/crates/1', HAL)).json._links.update.body);
      expect([properties.size.default, properties.notify.default]).toEqual([undefined, true]);
    });

    it("gets a query's text as its types", async () => {
      await api.get(`/crates?sizes=3&limit=5&open=false&since=${AT}&code=007`, HAL);
      await api.get('/crates?sizes=3&sizes=4&limit=all&open=&since=', HAL);
      expect(got.slice(-2)).toEqual([
        { sizes: [3], limit: 5, open: false, since: new Date(AT), code: '007' },
        { sizes: [3, 4], limit: 'all' },
      ]);
      expect(pointersOf(await api.get('/crates?sizes=big&open=maybe', HAL))).toEqual(['sizes[0]', 'open']);
    });
  },
);

describe.each(
  platforms.flatMap((platform) => ['no pipe', "Nest's pipe for schemas"].map((pipes) => [platform, pipes] as const)),
)('a schema on an argument on %s, beside %s', (platform, pipes) => {
  const got: unknown[] = [];
  const query = z.object({
    kinds: z.array(z.string()),
    size: z.int(),
    ids: z.preprocess((text) => String(text).split(','), z.array(z.string())),
  });
  const body = z.object({
    row: z.string().transform(Number),
    ink: z.string().trim().toUpperCase().optional(),
    at: z.date().optional(),
    count: z.coerce.number().optional(),
  });
  let narrowing: object;
  @Hal(Crate)
  @Controller('crates')
  class Crates {
    @Get() findAll(@Query({ schema: query }) search: object, @Query('page', { schema: z.int() }) page: number) {
      return (got.push(search, page), []);
    }
    @Get(':id') findOne() {
      return crate;
    }
    @Post(':id/move')
    @Returns('nothing')
    @Action({ narrow: () => ({ properties: narrowing as never }) })
    move(@Body({ schema: body }) move: object) {
      got.push(move);
    }
  }
  const open = () =>
    start(platform, { controllers: [Crates], prepare: (app) => app.useGlobalPipes(...PIPES[pipes]()) });

  it('takes one value for a list, and a number, and leaves a preprocess its text', async () => {
    expect((await (await open()).get('/crates?kinds=a&size=3&ids=1,2&page=2')).status).toBe(200);
    expect(got.slice(-2)).toEqual([{ kinds: ['a'], size: 3, ids: ['1', '2'] }, 2]);
  });

  it('takes what narrow offers, whatever a transform makes of it', async () => {
    narrowing = { row: { enum: ['1'] }, ink: { const: 'red' } };
    const api = await open();
    const move = { row: '1', ink: 'red', at: AT };
    expect(accepts((await api.get('/crates/1')).json._links.move.body, move)).toBe(true);
    expect((await api.call('POST', '/crates/1/move', move)).status).toBe(204);
    expect(got.at(-1)).toEqual({ row: 1, ink: 'RED', at: new Date(AT) });
    expect(pointersOf(await api.call('POST', '/crates/1/move', { ...move, row: '2' }))).toEqual(['#/row']);
  });

  it.each([
    [{ ink: { not: { const: 'GOLD' } } }, { ink: ' gold ' }],
    [{ ink: { minLength: 3 } }, { ink: ' a ' }],
    [{ count: { maximum: 5 } }, { count: '999' }],
  ])('holds what the handler gets to %j', async (rules, members) => {
    narrowing = { row: { enum: ['1'] }, ...rules };
    expect((await (await open()).call('POST', '/crates/1/move', { row: '1', ...members })).status).toBe(400);
  });
});

describe('a body', () => {
  async function taking(dto: Type, pipes = 'no pipe') {
    const got: unknown[] = [];
    @Hal()
    @Controller('notes')
    class Notes {
      @Post() @Returns('nothing') create(@Body() body: object) {
        got.push(body);
      }
    }
    Reflect.defineMetadata('design:paramtypes', [dto], Notes.prototype, 'create');
    const api = await start('express', {
      controllers: [Notes],
      prepare: (app) => app.useGlobalPipes(...PIPES[pipes]()),
    });
    const schema = await resolve(api, (await api.get('/')).json._links.create.body);
    return { got, schema, logs: api.logs, post: (body: unknown) => api.call('POST', '/notes', body) };
  }

  const zod = z.object({ at: z.date(), big: z.bigint(), box: z.object({ size: z.number() }) });
  it.each<[string, Type]>([
    ['ArkType', class Note extends SchemaType(type({ at: 'Date', big: 'bigint', box: { size: 'number' } })) {}],
    [
      'Valibot',
      class Note extends SchemaType(
        toStandardJsonSchema(v.object({ at: v.date(), big: v.bigint(), box: v.object({ size: v.number() }) })),
      ) {},
    ],
    ['nestjs-zod', class Note extends createZodDto(zod) {}],
  ])('of %s has its dates and BigInts, and no undeclared member', async (_library, Note) => {
    const { got, schema, post, logs } = await taking(Note);
    const [good, bad] = [2, 'two'].map((size) => ({ at: AT, big: '5', box: { size, admin: true }, admin: true }));

    expect([(await post(good)).status, accepts(schema, good), accepts(schema, bad)]).toEqual([204, true, false]);
    expect(got).toEqual([{ at: new Date(AT), big: 5n, box: { size: 2 } }]);
    expect([pointersOf(await post(bad)), logs.warn]).toEqual([['#/box/size'], []]);
  });

  it('of nestjs-zod keeps its own pipe, and the errors that this gives', async () => {
    const { got, schema, post } = await taking(class Note extends createZodDto(zod) {}, "nestjs-zod's pipe");
    await post({ at: AT, big: '5', box: { size: 2 } });
    expect([got, schema.required]).toEqual([[{ at: new Date(AT), big: 5n, box: { size: 2 } }], ['at', 'big', 'box']]);
    expect((await post({ at: AT, big: '5' })).json.errors[0].path).toEqual(['box']);
  });

  it.each<[string, Type]>([
    ['zod', class Note extends SchemaType(z.object({ to: z.string().trim().toLowerCase().check(z.email()) })) {}],
    [
      'Valibot',
      class Note extends SchemaType(
        toStandardJsonSchema(v.object({ to: v.pipe(v.string(), v.trim(), v.toLowerCase(), v.email()) })),
      ) {},
    ],
  ])('of %s is published with the rules behind its tidying', async (_library, Note) => {
    const { schema, post } = await taking(Note);
    for (const to of [' a@example.com ', 'A@Example.com', 'NOT AN EMAIL'])
      expect([to, accepts(schema, { to }), (await post({ to })).status]).toEqual([
        to,
        to.includes('@'),
        to.includes('@') ? 204 : 400,
      ]);
  });

  it.each<[string, Type, number, unknown[]]>([
    ['a loose zod object', class Note extends SchemaType(z.looseObject({ a: z.int() })) {}, 204, [{ a: 1, b: 2 }]],
    [
      'an index in ArkType',
      class Note extends SchemaType(type({ a: 'number', '[string]': 'number' })) {},
      204,
      [{ a: 1, b: 2 }],
    ],
    ['a strict ArkType', class Note extends SchemaType(type({ a: 'number', '+': 'reject' })) {}, 400, []],
  ])('leaves further members to %s', async (_what, Note, status, expected) => {
    const { got, post } = await taking(Note);
    expect([(await post({ a: 1, b: 2 })).status, got]).toEqual([status, expected]);
  });

  it.each<[string, z.ZodType, unknown]>([
    ['text that is yet to be trimmed', z.string().trim().max(3), ' abc '],
    [
      'an address that is yet to be lower-cased',
      z
        .string()
        .toLowerCase()
        .regex(/^[a-z]+$/),
      'ABC',
    ],
    ['what a preprocess takes', z.preprocess(Number, z.int()), '5'],
    ['a plain date where dates are coerced', z.coerce.date(), '2030-01-31'],
    ['an offset without a colon', z.date(), '2030-01-31 12:00:00+0130'],
    [
      'both halves of strict objects',
      z.strictObject({ a: z.int() }).and(z.strictObject({ b: z.int() })),
      { a: 1, b: 2 },
    ],
    ['a leap second', z.date(), '2016-12-31T23:59:60Z'],
    ['an address beyond ASCII, under a pattern for it', z.email({ pattern: z.regexes.unicodeEmail }), 'ü@münchen.de'],
  ])('is published to accept %s', async (_what, value, sent) => {
    const { schema, post } = await taking(class Note extends SchemaType(z.object({ value })) {});
    expect([(await post({ value: sent })).status, accepts(schema, { value: sent })]).toEqual([204, true]);
  });

  it('runs an asynchronous refinement once, and answers what it throws', async () => {
    let runs = 0;
    const owner = z.int().refine(async (id) => (runs++, id === 1 || Promise.reject(new nest.NotFoundException())));
    const { post } = await taking(class Note extends SchemaType(z.object({ owner })) {});
    expect([(await post({ owner: 1 })).status, (await post({ owner: 2 })).status, runs]).toEqual([204, 404, 2]);
  });

  it('of nestjs-zod behind a strict ValidationPipe is refused, as start-up says', async () => {
    const { post, logs } = await taking(
      class Note extends createZodDto(z.object({ size: z.int() })) {},
      'a strict ValidationPipe',
    );
    expect([(await post({ size: 1 })).status, logs.warn.join()]).toEqual([
      400,
      expect.stringContaining('always-refused'),
    ]);
  });

  it('shows no default that a function makes anew, and nothing as read-only', () => {
    const schema = z.object({
      id: z.string().default(() => crypto.randomUUID()),
      at: z.date().default(() => new Date()),
      stamp: z.int().default(() => Math.floor(Date.now() / 1000)),
      year: z.int().default(1_798_761_600),
      tags: z.array(z.string()).readonly(),
    });
    const { properties } = schemaOf(class Note extends SchemaType(schema) {}, { direction: 'input' });
    expect(Object.values(properties!).map((one) => one.default)).toEqual([
      undefined,
      undefined,
      undefined,
      1_798_761_600,
      undefined,
    ]);
    expect(properties!.tags.readOnly).toBeUndefined();
  });
});

describe.each(platforms)("nestjs-zod's class beside a pipe that only trims, on %s", (platform) => {
  class NewKite extends createZodDto(z.object({ name: z.string().min(2) })) {}
  class TrimPipe {
    transform(value: unknown) {
      return value;
    }
  }
  class OwnZodPipe extends ZodValidationPipe {}
  @Hal()
  @Controller('kites')
  class Kites {
    @Post() create(@Body() _kite: NewKite) {}
  }
  async function outcome(...pipes) {
    const api = await start(platform, { controllers: [Kites], prepare: (app) => app.useGlobalPipes(...pipes) });
    const schemas = JSON.stringify((await api.get('/openapi.json')).json);
    return [(await api.call('POST', '/kites', { name: 'x' })).status, schemas.includes('minLength'), api.logs.warn];
  }

  it('promises no rules, and warns, unless its own pipe runs too', async () => {
    expect(await outcome(new TrimPipe())).toEqual([204, false, [expect.stringContaining('what TrimPipe accepts')]]);
    expect(await outcome(new TrimPipe(), new OwnZodPipe())).toEqual([400, true, []]);
  });
});
