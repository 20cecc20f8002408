import { AsyncLocalStorage } from 'node:async_hooks';
import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Post,
  Query,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { Exclude, instanceToPlain, Transform } from 'class-transformer';
import { IsBoolean, IsInt, IsOptional, IsString } from 'class-validator';
import { Action, Embedded, Hal, Related, Self, type Situation } from 'nestjs-halyard';
import { from, lastValueFrom, map, of, tap } from 'rxjs';
import { relsOf } from '../support/schemas.js';
import { platforms, start, surroundings, type Platform, type Setup } from '../support/start.js';

class Remark {
  @IsString() text!: string;
}

class Memo {
  @IsInt() id = 1;
  @IsOptional() @IsString() text?: string = 'open words';
  @IsBoolean() locked = false;
  @Exclude() secret = false;
  @IsOptional() @Related('parent', () => Memo) parentId?: number;
  @Embedded(() => [Memo]) versions?: Memo[];
}

const memo = (fields: Partial<Memo> = {}) => Object.assign(new Memo(), fields);
const hidden = () => memo({ text: 'HIDDEN', secret: true });
const HAL = { accept: 'application/hal+json' };
const CLERK = { 'x-role': 'clerk' };

function office(
  platform: Platform,
  {
    one = (_wanted?: string): unknown => memo(),
    all = (): unknown => [],
    payload = ({ resource }: Situation<Memo>): object => ({ text: `Re: ${resource.text}` }),
    ...setup
  }: Setup & {
    one?: (wanted?: string) => unknown;
    all?: () => unknown;
    payload?: (situation: Situation<Memo>) => object;
  },
) {
  const asked: string[] = [];
  @Hal(Memo, { links: ({ resource }) => ({ lookup: resource.text && `/search?for=${resource.text.length}` }) })
  @Controller('memos')
  class Memos {
    @Get() findAll() {
      return all();
    }
    @Get(':id')
    @Self<Memo>({
      allow: ({ resource, request }) => resource.secret === false || request.headers['x-role'] === 'clerk',
    })
    findOne(@Query('wanted') wanted?: string) {
      return one(wanted);
    }
    @Post(':id/edit')
    @Action<Memo>({
      when: async ({ resource }) => (asked.push('when'), !resource.locked),
      payload,
    })
    edit(@Body() _remark: Remark) {}
  }
  return start(platform, { controllers: [Memos], ...setup }).then((api) => ({ ...api, asked }));
}

const globally =
  (...interceptors: NestInterceptor[]): Setup['prepare'] =>
  (app) =>
    app.useGlobalInterceptors(...interceptors);
const changing = (change: (result: any) => unknown): NestInterceptor => ({
  intercept: (_context, next) => next.handle().pipe(map(change)),
});

function ownCache(): NestInterceptor {
  const stored = new Map<string, unknown>();
  return {
    intercept(context: ExecutionContext, next: CallHandler) {
      const { url } = context.switchToHttp().getRequest();
      return stored.has(url) ? of(stored.get(url)) : next.handle().pipe(tap((result) => stored.set(url, result)));
    },
  };
}

describe.each(surroundings)('objects with one URL on %s', (platform) => {
  it('each get their own offers in a list', async () => {
    const all = () => [memo(), memo({ locked: true }), hidden(), memo({ text: 'other' })];
    const { json } = await (await office(platform, { all })).get('/memos');
    expect(json._embedded.item.map(({ _links }: any) => _links.edit?.payload.text)).toEqual([
      'Re: open words',
      undefined,
      undefined,
      'Re: other',
    ]);
  });

  it.each([[[0, 1]], [[1, 0]]])('each get their own allow when embedded, in the order %j', async (order) => {
    const one = () => memo({ versions: order.map((index) => [memo(), hidden()][index]) });
    const { get } = await office(platform, { one });
    const textsFor = async (headers = {}) =>
      (await get('/memos/1', headers)).json._embedded.versions.map(({ text }: Memo) => text).sort();
    expect(await textsFor()).toEqual(['open words']);
    expect(await textsFor(CLERK)).toEqual(['HIDDEN', 'open words']);
  });
});

describe.each(platforms)("behind an application's interceptors on %s", (platform) => {
  const one = (wanted?: string) => (wanted ? hidden() : memo());
  const provided = (...interceptors: any[]): Setup => ({
    imports: [CacheModule.register()],
    providers: interceptors.map((made) => ({
      provide: APP_INTERCEPTOR,
      [typeof made === 'function' ? 'useClass' : 'useValue']: made,
    })) as any,
  });

  describe.each<[string, () => Setup]>([
    ['CacheInterceptor', () => provided(CacheInterceptor)],
    ['CacheInterceptor inside a serializer', () => provided(ClassSerializerInterceptor, CacheInterceptor)],
    ['CacheInterceptor outside a serializer', () => provided(CacheInterceptor, ClassSerializerInterceptor)],
    ['a cache of its own', () => provided(ownCache())],
    ['a cache of its own inside a serializer', () => provided(ClassSerializerInterceptor, ownCache())],
  ])('%s', (_name, setup) => {
    it.each(['hal', 'untouched'] as const)(
      'gives a cached value only to callers whom allow lets have it, under %s',
      async (plainJson) => {
        const { get } = await office(platform, { one, hal: { plainJson }, ...setup() });
        // A miss, and then a hit.
        for (let turn = 0; turn < 2; turn++) {
          expect((await get('/memos/1')).json.text).toBe('open words');
          expect((await get('/memos/1?wanted=1', CLERK)).json.text).toBe('HIDDEN');
        }
        for (const headers of [{}, HAL]) expect((await get('/memos/1?wanted=1', headers)).status).toBe(403);
      },
    );
  });

  class Sealed {
    id = 1;
    locked = false;
    #memo: Memo;
    constructor(inner: Memo) {
      this.#memo = inner;
    }
    get text() {
      return this.#memo.text;
    }
    get secret() {
      return this.#memo.secret;
    }
  }
  const unlisted = ({ id, locked, text, secret }: Memo) =>
    Object.defineProperties({ id, locked }, { text: { value: text }, secret: { value: secret } });

  it.each<[string, (inner: Memo) => object]>([
    ['in private fields', (inner) => new Sealed(inner)],
    ['that it inherits', (inner) => Object.create({ ...inner })],
    ['that are not enumerable', unlisted],
  ])('asks allow about a replacement that differs only in values %s', async (_name, wrap) => {
    const { get } = await office(platform, {
      one: () => wrap(memo()),
      prepare: globally(changing(() => wrap(hidden()))),
    });
    expect([(await get('/memos/1')).status, (await get('/memos/1', CLERK)).json.text]).toEqual([403, 'HIDDEN']);
  });

  it('asks allow about a replacement', async () => {
    const { get } = await office(platform, { prepare: globally(changing(hidden)) });
    expect([(await get('/memos/1')).status, (await get('/memos/1', CLERK)).json.text]).toEqual([403, 'HIDDEN']);
  });

  it('asks anew about the items that were replaced, and once about the rest', async () => {
    const all = () => [memo(), memo({ id: 2 }), memo({ id: 3, locked: true })];
    const change = changing(([first, second, third]) => [third, memo({ ...second, locked: true }), first]);
    const { get, asked } = await office(platform, { all, prepare: globally(change) });
    const { json } = await get('/memos');
    expect(json._embedded.item.map(({ id, _links }: any) => [id, 'edit' in _links])).toEqual([
      [3, false],
      [2, false],
      [1, true],
    ]);
    expect(asked).toHaveLength(4);
  });

  describe('that copies the result without what allow goes by', () => {
    const given = () => memo({ versions: [memo({ id: 2 }), Object.assign(hidden(), { id: 3 })] });

    it("keeps the original's answers, since the copy holds nothing else", async () => {
      const { get, asked } = await office(platform, { one: given, prepare: globally(changing(instanceToPlain)) });
      const { json } = await get('/memos/1');
      expect([relsOf(json), json._embedded.versions.map(({ id }: Memo) => id)]).toEqual([
        ['edit', 'lookup', 'self', 'versions'],
        [2],
      ]);
      expect(asked).toHaveLength(2);
    });

    it('keeps a refusal, where the copy is altered too and allow would now pass it', async () => {
      const alter = ({ locked: _locked, versions, ...rest }: Memo): object => ({
        ...rest,
        secret: false,
        locked: undefined,
        versions: versions?.map(alter),
      });
      const locked = () => Object.assign(given(), { locked: true, text: 'locked' });
      const prepare = globally(changing((result) => ({ ...alter(result), text: 'LOCKED' })));
      const { json } = await (
        await office(platform, { one: locked, prepare, hal: { checkResponses: false } })
      ).get('/memos/1');
      expect([relsOf(json), json._embedded.versions.map(({ id }: Memo) => id)]).toEqual([
        ['lookup', 'self', 'versions'],
        [2],
      ]);
    });

    it('withholds from a payload what the copy has left out', async () => {
      const prepare = globally(changing(({ text: _text, ...rest }) => rest));
      const { json } = await (await office(platform, { prepare, payload: ({ resource }) => resource })).get('/memos/1');
      expect(json._links.edit.payload).toEqual({});
    });
  });

  it('makes a payload anew after a change deep inside the resource, and asks nothing else again', async () => {
    const given = () => Object.assign(memo(), { files: [{ owner: { mail: 'REDACTED' } }] });
    const mask = changing((result) => ((result.files[0].owner.mail = '***'), result));
    const payload = ({ resource }: any) => ({ text: resource.files[0].owner.mail });
    const { get, asked } = await office(platform, { one: given, payload, prepare: globally(mask) });
    expect([(await get('/memos/1')).json._links.edit.payload, asked]).toEqual([{ text: '***' }, ['when']]);
  });

  it('sends nothing of what one of them has taken out in place', async () => {
    const redact = changing((result: Memo) => {
      result.text = result.parentId = undefined;
      result.versions!.splice(0, 1, hidden());
      return result;
    });
    const given = () => memo({ text: 'REDACTED', parentId: 7, versions: [memo({ text: 'REDACTED' })] });
    const { json, text } = await (await office(platform, { one: given, prepare: globally(redact) })).get('/memos/1');
    expect(text).not.toMatch(/REDACTED|HIDDEN/);
    expect(relsOf(json)).toEqual(['edit', 'self', 'versions']);
  });

  it('lets one of them put a result right, or give a promise', async () => {
    const populate = changing(async (result: any) =>
      Object.assign(result, { versions: [memo({ id: 2 })], parentId: 3 }),
    );
    const { json } = await (
      await office(platform, { one: () => memo({ versions: [2], parentId: {} } as any), prepare: globally(populate) })
    ).get('/memos/1');
    expect([json._embedded.versions[0].id, json._links.parent.href]).toEqual([2, '/memos/3']);
  });

  describe('a transaction', () => {
    const current = new AsyncLocalStorage<{ isOpen: boolean }>();
    let log: string[] = [];
    const query = async <T>(name: string, value: T) => {
      await new Promise(setImmediate);
      log.push(current.getStore()?.isOpen ? name : `${name} outside`);
      if (value === 'broken') throw new Error('The disk is full');
      return value;
    };
    const transaction: NestInterceptor = {
      intercept(_context, next) {
        const state = { isOpen: true };
        const outcome = current.run(state, () => lastValueFrom(next.handle()));
        const end = (how: string) => ((state.isOpen = false), log.push(how));
        return from(
          outcome.then(
            (result) => (end('commit'), result),
            (error) => (end('rollback'), Promise.reject(error)),
          ),
        );
      },
    };

    class Scan {
      @IsInt() id = 1;
      @Transform(({ value }) => value && query('url', `${value}?signed`)) url?: string = 'a.png';
      @Transform(({ value }) => value.map((page: string) => query('page', page))) pages = ['one'];
      @Embedded(() => Scan) get original(): unknown {
        return this.id === 1
          ? query('original', Object.assign(new Scan(), { id: 2, url: undefined, pages: [] }))
          : undefined;
      }
    }

    async function scans(fields: object, ...interceptors: NestInterceptor[]) {
      @Hal(Scan)
      @Controller('scans')
      class Scans {
        @Get(':id') findOne() {
          const getter = Object.getOwnPropertyDescriptor(Scan.prototype, 'original')!;
          const scan = Object.assign(new Scan(), fields);
          return 'ownGetter' in fields ? Object.defineProperty(scan, 'original', getter) : scan;
        }
        @Post(':id/print') @Action<Scan>({ allow: ({ resource }) => query(`allow ${resource.id}`, true) }) print() {}
      }
      const api = await start(platform, { controllers: [Scans], prepare: globally(...interceptors, transaction) });
      log = [];
      return api.get('/scans/1');
    }

    it('is still open for each promise and policy, and each runs once', async () => {
      const { json } = await scans({});
      expect([json.url, json.pages, relsOf(json._embedded.original)]).toEqual([
        'a.png?signed',
        ['one'],
        ['print', 'self'],
      ]);
      expect(log.slice(0, -1).sort()).toEqual(['allow 1', 'allow 2', 'original', 'page', 'url']);
      expect(log.at(-1)).toBe('commit');
    });

    it('is rolled back when one of them fails', async () => {
      expect((await scans({ pages: ['broken'] })).status).toBe(500);
      expect(log).toContain('rollback');
    });

    it.each([{}, { ownGetter: true }])(
      'does not keep a lazy relation that is hidden later, with %j',
      async (fields) => {
        const { json } = await scans(
          fields,
          changing((scan: Scan) => Object.defineProperty(scan, 'original', { value: undefined })),
        );
        expect([json.id, json._embedded]).toEqual([1, undefined]);
      },
    );

    it('does not keep a promised value whose source is taken out later', async () => {
      const { json } = await scans(
        {},
        changing((scan: Scan) => Object.assign(scan, { url: undefined })),
      );
      expect([json.id, json.url]).toEqual([1, undefined]);
    });
  });
});
