import { AsyncLocalStorage } from 'node:async_hooks';
import {
  Controller,
  Delete,
  Get,
  Module,
  Param,
  Patch,
  Post,
  Put,
  RequestMethod,
  UseInterceptors,
  type NestInterceptor,
} from '@nestjs/common';
import { IsBoolean, IsInt, IsOptional, IsString } from 'class-validator';
import { Action, Hal, Self } from 'nestjs-halyard';
import { defer, Observable } from 'rxjs';
import { map } from 'rxjs/operators';
import { linesWith } from '../support/serving.js';
import { platforms, start, surroundings, type Platform, type Setup } from '../support/start.js';

class Locker {
  @IsInt() id!: number;
  @IsString() code!: string;
  @IsBoolean() open!: boolean;
  @IsOptional() @IsString() receipt?: string;
}

interface Scene extends Setup {
  find?: (id: number) => unknown;
  allow?: (situation: any) => boolean;
  ofSelf?: NestInterceptor[];
}

function lockers(
  platform: Platform,
  result: unknown,
  { find = (id) => ({ id, code: '1234', open: true }), allow = () => true, ofSelf = [], ...setup }: Scene = {},
) {
  @Hal(Locker)
  @Controller('halls/:hall/lockers')
  class Lockers {
    @Get(':id') @Self({ allow }) @UseInterceptors(...ofSelf) findOne(
      @Param('hall') hall: string,
      @Param('id') id: string,
    ) {
      return hall === 'a' ? find(Number(id)) : undefined;
    }
    @Post() create() {
      return result;
    }
    @Patch(':id') update() {
      return result;
    }
    @Put(':id') replace() {
      return result;
    }
    @Delete(':id') remove() {
      return result;
    }
    @Post(':id/shut') @Action<Locker>({ when: ({ resource }) => resource.code.length === 4 }) shut() {
      return result;
    }
  }
  return start(platform, { controllers: [Lockers], ...setup });
}
const AT = '/halls/a/lockers';

describe.each(surroundings)('what a write returns, on %s', (platform) => {
  it.each([[{ raw: [], affected: 1 }], [0], [true], [[]], [{ id: undefined, code: 'SECRET' }], [{ id: 1 }]])(
    '%j from a DELETE is 204, logged once',
    async (result) => {
      const api = await lockers(platform, result);
      for (let turn = 0; turn < 2; turn++)
        expect(await api.call('DELETE', `${AT}/1`)).toMatchObject({ status: 204, text: '' });
      expect(linesWith(api.logs.warn, 'Lockers.remove: it gave')).toHaveLength(1);
      expect(api.logs.warn.join()).not.toContain('SECRET');
    },
  );

  it.each([
    ['PUT', '/1', { raw: [], affected: 1 }, 200, 1],
    ['PATCH', '/1', [1], 200, 1],
    ['PATCH', '/1', { id: 1, open: true }, 200, 1],
    ['PATCH', '/1', { id: 2 }, 200, 2],
    ['POST', '/1/shut', { id: 1 }, 200, 1],
    ['POST', '', { id: 7 }, 201, 7],
  ])('%s %s that gives %j is answered as a GET would be', async (method, path, result, status, id) => {
    const api = await lockers(platform, result);
    const [written, read] = [await api.call(method, AT + path), await api.call('GET', `${AT}/${id}`)];
    expect([written.status, written.text, written.headers.etag]).toEqual([status, read.text, read.headers.etag]);
    expect(written.headers['content-location']).toBe(`${AT}/${id}`);
    await api.call(method, AT + path);
    expect(linesWith(api.logs.warn, 'loads the resource again')).toHaveLength(1);
  });

  it.each<[string, Scene]>([
    ['finds nothing', { find: () => undefined }],
    ['throws', { find: () => Promise.reject(new Error('the database is gone')) }],
    ['refuses the caller', { allow: () => false }],
  ])('is 204 where self then %s', async (_name, scene) => {
    const api = await lockers(platform, { id: 7 }, scene);
    expect(await api.call('POST', AT)).toMatchObject({ status: 204, text: '' });
    expect(linesWith(api.logs.warn, 'loading it again failed')).toHaveLength(1);
  });

  it("stays a 500 for another action's foreign result", async () => {
    const api = await lockers(platform, { token: 'SECRET' });
    expect([(await api.call('POST', `${AT}/1/shut`)).status, (await api.call('POST', AT)).status]).toEqual([500, 500]);
  });
});

describe.each(platforms)('loading a written resource again, on %s', (platform) => {
  it("keeps the handler's result where self has no more", async () => {
    const find = (id: number) => ({ id, code: '1234' });
    const api = await lockers(platform, { ...find(7), receipt: 'only once' }, { find, hal: { checkResponses: false } });
    expect((await api.call('POST', AT)).json.receipt).toBe('only once');
  });

  it('loads again where a result has lost an optional property that the resource had and the body did not name', async () => {
    const find = (id: number) => ({ id, code: '1234', open: true, receipt: 'kept' });
    const api = await lockers(platform, { ...find(1), receipt: null }, { find });
    const patch = async (body: object) => (await api.call('PATCH', `${AT}/1`, body)).json.receipt;
    expect([await patch({ open: true }), await patch({ receipt: null })]).toEqual(['kept', null]);
  });

  it("goes through self's interceptors, which may mask", async () => {
    const mask: NestInterceptor = {
      intercept: (_context, next) => next.handle().pipe(map((locker) => ({ ...locker, code: '****' }))),
    };
    const api = await lockers(platform, { affected: 1 }, { ofSelf: [mask] });
    expect((await api.call('PATCH', `${AT}/1`)).json).toMatchObject({ id: 1, code: '****' });
  });

  it("passes self's middleware by for nobody", async () => {
    @Module({})
    class Door {
      configure(consumer: any) {
        consumer
          .apply((_request: unknown, response: any) => response.writeHead(401).end())
          .forRoutes({ path: 'halls/:hall/lockers/:id', method: RequestMethod.GET });
      }
    }
    const api = await lockers(platform, { id: 7 }, { imports: [Door] });
    expect((await api.call('POST', AT)).status).toBe(204);
  });

  it('runs in a tenant context of its own after the write, and lets an interceptor hear the response end', async () => {
    const tenant = new AsyncLocalStorage<string>();
    const seen: unknown[] = [];
    let open = 0;
    const enter: NestInterceptor = {
      intercept(context, next) {
        const [request, response] = context.getArgs();
        open++;
        (response.raw ?? response).on('finish', () => open--);
        return new Observable((subscriber) =>
          tenant.run(request.method, () => defer(() => next.handle()).subscribe(subscriber)),
        );
      },
    };
    const allow = () => seen.push(tenant.getStore()) > 0;
    const api = await lockers(platform, { id: 7 }, { allow, prepare: (app) => app.useGlobalInterceptors(enter) });
    expect((await api.call('POST', AT)).json._links).toHaveProperty('shut');
    expect([[...new Set(seen)], open]).toEqual([['POST', 'GET'], 0]);
  });

  it('leaves a result alone that an interceptor puts right', async () => {
    const first: NestInterceptor = {
      intercept: (_context, next) => next.handle().pipe(map((rows) => (Array.isArray(rows) ? rows[0] : rows))),
    };
    const api = await lockers(platform, [{ id: 1, code: 'mine', open: true }], {
      prepare: (app) => app.useGlobalInterceptors(first),
    });
    expect((await api.call('PATCH', `${AT}/1`)).json.code).toBe('mine');
    expect(linesWith(api.logs.warn, 'it gave')).toEqual([]);
  });
});
