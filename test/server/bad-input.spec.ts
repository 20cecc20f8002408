import { gzipSync } from 'node:zlib';
import { Body, Controller, Get, Post, Query, ValidationPipe } from '@nestjs/common';
import { Type } from 'class-transformer';
import { Allow, IsEmail, IsInt, IsNumber, IsOptional, ValidateNested } from 'class-validator';
import { Action, Hal, PageQuery, Returns } from 'nestjs-halyard';
import { FORM, refusal, typed } from '../support/callers.js';
import { platforms, start, type Api } from '../support/start.js';

class Part {
  @IsInt() size!: number;
}

class Thing {
  @IsOptional() @Allow() data?: unknown;
  @IsOptional() @IsEmail() email?: string;
  @IsOptional() @IsNumber({ maxDecimalPlaces: 2 }) price?: number;
  @IsOptional() @ValidateNested({ each: true }) @Type(() => Part) parts?: Part[];

  @IsOptional()
  @ValidateNested({ each: true })
  @Type(() => Part, { discriminator: { property: 'kind', subTypes: [{ name: 'part', value: Part }] } })
  kinds?: Part[];
}

const XML = typed('application/xml');
let handled = 0;

@Hal()
@Controller('things')
class Things {
  @Get('search') @Returns('raw') search(@Query() query: PageQuery) {
    return query;
  }
  @Post() @Returns('raw') @Action({ contentType: [FORM['content-type'], XML['content-type']] }) create(
    @Body() thing: Thing,
  ) {
    handled++;
    return thing;
  }
  @Post('stated')
  @Returns('raw')
  @Action({ body: { type: 'object', properties: { parts: { items: { type: 'string' } } } } })
  stated() {}
}

describe.each(platforms)('bad input on %s', (platform) => {
  it('caps objects and members by limits.objects alone', async () => {
    const statusUnder = async (limits: object, data: unknown) => {
      const api = await start(platform, { controllers: [Things], hal: { limits } });
      return (await api.call('POST', '/things', { data })).status;
    };

    // The body itself is an object too.
    expect(await statusUnder({ objects: 3 }, [{}, { a: 1, b: 2, c: 3 }])).toBe(201);
    expect(await statusUnder({ objects: 3 }, [{}, {}, {}])).toBe(400);
    expect(await statusUnder({ objects: 3 }, { a: 1, b: 2, c: 3, d: 4 })).toBe(400);
    expect(await statusUnder({ bodyBytes: 100 }, Array(2000).fill({}))).toBe(201);
  });

  describe.each([
    ["Halyard's validation", []],
    ["the application's pipe", [new ValidationPipe({ whitelist: true, transform: true })]],
  ])('under %s', (_, pipes) => {
    let api: Api;
    beforeAll(async () => {
      api = await start(platform, {
        controllers: [Things],
        prepare: (app: any) => {
          if (platform === 'express') app.useBodyParser('json', { limit: '1mb' });
          app.useGlobalPipes(...pipes);
        },
      });
    });
    beforeEach(() => void (handled = 0));
    const create = (body: unknown, headers = {}) => api.call('POST', '/things', body, headers);

    it.each<[string, string, object, RegExp]>([
      ['JSON', `{"data":${'['.repeat(10_000)}${']'.repeat(10_000)}}`, {}, /nested more than 64 deep/],
      ['XML', '<data>'.repeat(10_000) + '</data>'.repeat(10_000), XML, /nested too deeply/],
      ['a form', `data${'[a]'.repeat(10_000)}=1`, FORM, /depth/],
    ])('refuses %s nested 10,000 deep', async (_, body, headers, cause) => {
      expect(await create(body, headers)).toMatchObject({ status: 400, text: expect.stringMatching(cause) });
      expect(handled).toBe(0);
    });

    it('takes a body as deep as the limit', async () => {
      expect((await create(`{"data":${'['.repeat(63)}${']'.repeat(63)}}`)).status).toBe(201);
    });

    it('lists only the first hundred errors of a huge array', async () => {
      const { status, json, text } = await create({ parts: Array(5000).fill({}) });

      expect([status, json.errors.length, text.length < 20_000]).toEqual([400, 100, true]);
      expect(json.errors[99]).toMatchObject({ pointer: '#/parts/99/size', detail: 'size is required' });
    });

    it('refuses more objects or members than could be validated quickly', async () => {
      const members = Object.fromEntries(Array.from({ length: 50_000 }, (_, index) => [`k${index}`, 1]));

      expect((await create({ parts: Array(300_000).fill({}) })).json.errors).toMatchObject([{ rule: 'maxItems' }]);
      expect((await create({ data: members })).json.errors).toMatchObject([
        { pointer: '#/data', rule: 'maxProperties' },
      ]);
    });

    it('refuses a huge array under a stated schema', async () => {
      expect(refusal(await api.call('POST', '/things/stated', { parts: Array(300_000).fill(1) }))).toMatch(
        /^400 #\/parts/,
      );
    });

    it.each<[string, unknown, object]>([
      ['JSON', { data: 'x'.repeat(1_100_000) }, {}],
      ['a form', `data=${'x'.repeat(1_100_000)}`, FORM],
      ['what inflates', gzipSync(JSON.stringify({ data: 'x'.repeat(20_000_000) })), { 'content-encoding': 'gzip' }],
    ])('answers %s past the size limit with 413', async (_, body, headers) => {
      expect(await create(body, headers)).toMatchObject({ status: 413, type: 'application/problem+json' });
    });

    it.each([
      [{ price: 1e-7 }, '400 #/price'],
      [{ kinds: [null] }, '400 #/kinds/0'],
      [{ email: '\ud800@example.com' }, '400 #/email'],
    ])('answers %j, on which the pipe throws, with 400', async (body, expected) => {
      expect(refusal(await create(body))).toBe(expected);
    });

    it.each<[string, object]>([
      ['{"__proto__":{"polluted":1}}', {}],
      ['{"data":[{"__proto__":{"polluted":1}}]}', typed('application/json; charset=latin1')],
      ['{"constructor":{"prototype":{"polluted":1}}}', {}],
      ['{"constructor":null,"data":{"constructor":"x"},"parts":[{"size":1,"constructor":1}]}', {}],
      ['{"toString":1,"hasOwnProperty":1,"data":{"then":1,"toJSON":1}}', {}],
      ['__proto__[polluted]=1&data[__proto__][polluted]=1&constructor[prototype][polluted]=1', FORM],
      ['<a><__proto__ polluted="1"/><constructor><prototype polluted="1"/></constructor></a>', XML],
    ])('lets %s pollute nothing', async (body, headers) => {
      const { status, json } = await create(body, headers);

      expect([201, 400]).toContain(status);
      expect([({} as any).polluted, (new Thing() as any).polluted, json.polluted]).toEqual([
        undefined,
        undefined,
        undefined,
      ]);
    });

    it('lets a query pollute nothing', async () => {
      const { json } = await api.get('/things/search?__proto__=x&__proto__[page]=5&constructor=y&size=2');
      expect(json).toEqual({ page: 1, size: 2 });
    });
  });
});
