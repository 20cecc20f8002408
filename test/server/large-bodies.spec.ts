import { gzipSync } from 'node:zlib';
import {
  BadRequestException,
  Body,
  Controller,
  ParseArrayPipe,
  Post,
  ValidationPipe,
  type ArgumentMetadata,
  type PipeTransform,
} from '@nestjs/common';
import { Type } from 'class-transformer';
import { Allow, ArrayUnique, IsInt, IsOptional, ValidateBy, ValidateNested } from 'class-validator';
import { Action, Hal, Returns, type HalModuleOptions } from 'nestjs-halyard';
import { FORM, refusal } from '../support/callers.js';
import { platforms, start, type Api } from '../support/start.js';

let checked = 0;
let widest = 0;
const IsSize = () =>
  ValidateBy({
    name: 'isSize',
    validator: {
      validate(value, { object }: any) {
        checked++;
        widest = Math.max(widest, Object.keys(object).length);
        return typeof value === 'number';
      },
      defaultMessage: () => 'size must be a size',
    },
  });

class Part {
  @IsSize() size!: number;
}
class PipedPart extends Part {}
class Bolt {
  @IsInt() thread!: number;
}

class Kit {
  @IsOptional() @Allow() data?: unknown;
  @IsOptional() @IsInt() count?: number;
  @IsOptional() @ArrayUnique() codes?: unknown[];
  @IsOptional() @ValidateNested({ each: true }) @Type(() => Part) parts?: Part[];
  @IsOptional() @ValidateNested({ each: true }) @Type(() => Part) byName?: Map<string, Part>;

  @IsOptional()
  @ValidateNested()
  @Type(() => Part, { discriminator: { property: 'kind', subTypes: [{ name: 'bolt', value: Bolt }] } })
  spare?: object;
}

const closed = { type: 'object', additionalProperties: false } as const;
const stated = { properties: { codes: { uniqueItems: true }, byName: { additionalProperties: closed } } };
const everyItem = new ParseArrayPipe({ items: PipedPart, stopAtFirstError: false });

@Hal()
@Controller('kits')
class Kits {
  @Post() @Returns('raw') @Action({ contentType: FORM['content-type'] }) create(@Body() _kit: Kit) {}
  @Post('list') @Returns('raw') @Action({ body: [Part] }) list(@Body() _parts: Part[]) {}
  @Post('piped') @Returns('raw') piped(@Body(everyItem) parts: PipedPart[]) {
    return { made: parts.filter((part) => part instanceof PipedPart).length };
  }
  @Post('stated') @Returns('raw') @Action({ body: stated }) stated(@Body() _kit: unknown) {}
  @Post('narrowed')
  @Returns('raw')
  @Action({ narrow: () => ({ properties: { count: { maximum: 5 } } }) })
  narrowed(@Body() _kit: Kit) {}
}

const many = <T>(length: number, item: (index: number) => T): T[] => Array.from({ length }, (_, index) => item(index));
const wide = (length: number, value: unknown = 0) => Object.fromEntries(many(length, (index) => [`k${index}`, value]));
const good = (length: number) => many(length, () => ({ size: 1 }));
const bad = (length: number) => many(length, () => ({}));
const FORBIDDING = { whitelist: true, forbidNonWhitelisted: true, transform: true };

describe.each(platforms)('large bodies on %s', (platform) => {
  const open = (pipes: PipeTransform[], hal: HalModuleOptions = {}) =>
    start(platform, {
      controllers: [Kits],
      hal,
      prepare: (app: any) => {
        if (platform === 'express') app.useBodyParser('json', { limit: '1mb' });
        app.useGlobalPipes(...pipes);
      },
    });
  beforeEach(() => void (checked = widest = 0));

  describe.each([
    ["Halyard's validation", []],
    ["the application's pipe", [new ValidationPipe(FORBIDDING)]],
  ])('under %s', (_, pipes) => {
    let api: Api;
    beforeAll(async () => void (api = await open(pipes)));
    const create = (body: unknown, headers = {}) => api.call('POST', '/kits', body, headers);

    it.each<[string, () => object, string, string]>([
      ['values', () => ({ data: many(270_000, () => 0) }), '#/data', 'values'],
      ['gaps between numbers as names', () => ({ data: many(10_000, () => ({ 1000: 0 })) }), '#/data', 'values'],
      ['zeros in the place of objects', () => ({ parts: many(40_000, () => 0) }), '#/parts', 'objects'],
      ['arrays in the place of objects', () => ({ parts: many(40_000, () => []) }), '#/parts', 'objects'],
      ['members in one object', () => ({ data: wide(21_000) }), '#/data', 'width'],
      ['wide objects', () => ({ data: many(5, () => wide(10_000)) }), '#/data/4', 'width'],
    ])('refuses too many %s, and names the limit', async (_, body, pointer, limit) => {
      expect((await create(body())).json.errors).toMatchObject([
        { pointer, detail: expect.stringContaining(`(limits.${limit})`) },
      ]);
    });

    it('refuses half a million zeros that came in under 2 kB', async () => {
      const zeros = JSON.stringify(many(249, () => many(1999, () => 0)));
      const body = gzipSync(`{"parts":${'['.repeat(59)}${zeros}${']'.repeat(59)}}`);

      expect((await create(body, { 'content-encoding': 'gzip' })).json.errors).toMatchObject([{ rule: 'maxItems' }]);
    });

    it('checks each item of a good body once', async () => {
      expect([(await create({ parts: good(20_000) })).status, checked]).toEqual([201, 20_000]);
    });

    it.each<[string, string, () => unknown, string, number]>([
      ['from the start', '', () => ({ parts: bad(20_000) }), '#/parts/0/size', 101],
      ['after good ones', '', () => ({ parts: [...good(5000), ...bad(5000)] }), '#/parts/5000/size', 5101],
      ['in short arrays', '', () => ({ parts: many(1000, () => bad(10)) }), '#/parts/0/0/size', 101],
      ['in a Map', '', () => ({ byName: wide(5000, {}) }), '#/byName/k0/size', 101],
      ['beside a narrowing', '/narrowed', () => ({ count: 9, parts: bad(5000) }), '#/parts/0/size', 101],
      ['in a list', '/list', () => bad(5000), '#/0/size', 101],
      ['under ParseArrayPipe', '/piped', () => bad(5000), '#/0/size', 101],
    ])('stops at the limit of errors with bad items %s', async (_, path, body, first, checks) => {
      const { json } = await api.call('POST', `/kits${path}`, body());

      expect([json.errors.length, json.errors[0].pointer, checked]).toEqual([100, first, checks]);
      expect(json.detail).toBe('Only the first 100 errors are listed.');
    });

    it('finds one bad item at the very end, and one repeated code', async () => {
      const body = { codes: [...many(5000, String), '17'], parts: [...good(5000), {}] };

      expect(refusal(await create(body))).toBe('400 #/codes #/parts/5000/size');
      expect(refusal(await api.call('POST', '/kits/piped', body.parts))).toBe('400 #/5000/size');
      expect((await api.call('POST', '/kits/piped', good(5000))).json).toEqual({ made: 5000 });
    });

    it('lists the first of thousands of unknown members', async () => {
      const { json } = await create({ parts: [{ size: 1 }, { size: 1, ...wide(20_000) }] });

      expect([json.errors.length, json.errors[0].pointer]).toEqual([100, '#/parts/1/k0']);
    });

    it('does not send a long name back a hundred times', async () => {
      const { status, text } = await create({ byName: { ['k'.repeat(300_000)]: bad(3000) } });

      expect([status, text.length < 1_000_000]).toEqual([400, true]);
    });

    it('holds the JSON that ParseArrayPipe finds in text to the limits', async () => {
      const { json } = await api.call('POST', '/kits/piped', [JSON.stringify({ size: 1, ...wide(21_000) })]);

      expect(json.errors).toMatchObject([{ pointer: '#/0', rule: 'maxProperties' }]);
    });
  });

  it('converts no more than a sample of the unknown members of a bad object, and takes a good one whole', async () => {
    const api = await open([new ValidationPipe()]);

    expect(refusal(await api.call('POST', '/kits', { parts: [wide(20_000)] }))).toBe('400 #/parts/0/size');
    expect(widest).toBeLessThan(2000);
    expect((await api.call('POST', '/kits', { spare: { ...wide(3000), kind: 'bolt', thread: 1 } })).status).toBe(201);
  });

  it.each<[string, () => object]>([
    ['250,000 numbers', () => ({ data: many(250_000, () => 1) })],
    ['a polygon of 60,000 points', () => ({ data: [many(60_000, () => [12.345, 56.789])] })],
    ['a dictionary of 20,000 words', () => ({ data: wide(20_000) })],
    ['a Map of 30,000 entries', () => ({ byName: wide(30_000, { size: 1 }) })],
    ['30,000 items in rows of two', () => ({ parts: many(15_000, () => good(2)) })],
    ['100,000 unique codes', () => ({ codes: many(100_000, String) })],
  ])('takes %s', async (_, body) => {
    const api = await open([]);

    expect((await api.call('POST', '/kits', body())).status).toBe(201);
  });

  it('follows the limits that are set', async () => {
    const api = await open([], { limits: { values: 8, width: 3 } });
    const statusOf = async (data: unknown) => (await api.call('POST', '/kits', { data })).status;

    expect([await statusOf(many(6, Number)), await statusOf(many(7, Number))]).toEqual([201, 400]);
    expect([await statusOf(wide(2)), await statusOf(wide(3))]).toEqual([201, 400]);
  });

  it("gives the application's factory every error of an ordinary body, and of a plain client's", async () => {
    const exceptionFactory = ([parts]: any[]) => new BadRequestException({ found: parts.children.length });
    const api = await open([new ValidationPipe({ exceptionFactory })], { plainJson: 'untouched' });
    const found = async (count: number, accept: string) =>
      (await api.call('POST', '/kits', { parts: bad(count) }, { accept })).json.found;

    expect(await found(500, 'application/hal+json')).toBe(500);
    expect(await found(5000, 'application/hal+json')).toBe(101);
    expect(await found(5000, 'application/json')).toBe(5000);
  });

  it("keeps a subclass's own validate", async () => {
    class Strict extends ValidationPipe {
      protected override validate() {
        return [{ property: 'count', constraints: { strict: 'count is never right' } }];
      }
    }
    const api = await open([new Strict()]);

    expect(refusal(await api.call('POST', '/kits', { parts: good(5000) }))).toBe('400 #/count');
  });

  it('spares a pipe that it does not know too', async () => {
    class Wrapping extends ValidationPipe {
      override transform(value: unknown, argument: ArgumentMetadata) {
        return super.transform(value, argument);
      }
    }
    const api = await open([new Wrapping()]);

    expect((await api.call('POST', '/kits', { parts: many(40_000, () => 0) })).json.errors).toMatchObject([
      { pointer: '#/parts', rule: 'maxItems' },
    ]);
  });

  describe('with no class', () => {
    let api: Api;
    beforeAll(async () => void (api = await open([])));
    const send = (body: unknown) => api.call('POST', '/kits/stated', body);

    it('judges uniqueItems of a long array as of a short one', async () => {
      const codes = [...many(20_000, (index) => ({ a: index, b: [index] })), 1, '1', [1], null, 'null'];

      expect((await send({ codes, other: many(100, () => 0) })).status).toBe(201);
      expect((await send({ codes: [...codes, { b: [7], a: 7 }] })).json.errors).toEqual([
        { pointer: '#/codes', rule: 'uniqueItems', detail: 'codes must not hold the same item twice' },
      ]);
      expect(refusal(await send({ codes: [1, 1], other: codes }))).toBe('400 #/codes');
    });

    it('refuses a body with more errors than the validator can hold', async () => {
      expect(refusal(await send({ byName: wide(3, wide(30_000)) }))).toMatch(/^400 #/);
    });
  });

  it('reads a form of 1,000 rows, but none that is all brackets or high indexes', async () => {
    const api = await open([]);
    const send = (count: number, name: (index: number) => string) =>
      api.call('POST', '/kits', many(count, (index) => `${name(index)}=1`).join('&'), FORM);

    expect((await send(10_000, (index) => `data[${index % 1000}][k${index}]`)).status).toBe(201);
    for (const brackets of ['[999]'.repeat(5), '[a]'.repeat(60), '%5B999%5D'.repeat(5)])
      expect((await send(3000, (index) => `data[k${index}]${brackets}`)).json.detail).toMatch(/too many brackets/);
  });
});
