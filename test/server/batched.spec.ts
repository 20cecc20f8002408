import { AsyncLocalStorage } from 'node:async_hooks';
import { request as httpRequest } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get, Injectable, Param, Post, Query, Req, UseGuards, type ExecutionContext } from '@nestjs/common';
import { IsInt } from 'class-validator';
import fc from 'fast-check';
import { Action, batched, Hal, Self, type Situation } from 'nestjs-halyard';
import { defer, Observable } from 'rxjs';
import { platforms, start, surroundings, type Platform, type Setup } from '../support/start.js';

class Berth {
  @IsInt() id!: number;
}
type Ask = (situation: Situation<Berth>) => Promise<boolean>;
const yes = async () => true;

/** A loader that notes its calls. Each key's value is whether it is even. */
function counting(delay = 1) {
  const calls: { keys: number[]; user: any; request: any }[] = [];
  const isEven = batched(async (keys: number[], caller) => {
    calls.push({ keys, ...caller });
    await sleep(delay);
    return new Map(keys.map((key) => [key, key % 2 === 0]));
  });
  return { calls, isEven: async (request: object, key: number) => (await isEven(request, key))! };
}

interface Scene extends Setup {
  moor?: Ask;
  clean?: Ask;
  self?: Ask;
  guard?: (request: any) => unknown;
  handle?: (request: any) => unknown;
}

function marina(platform: Platform, { moor = yes, clean = yes, self, guard = () => true, handle, ...setup }: Scene) {
  @Injectable()
  class Gate {
    canActivate = (context: ExecutionContext) => guard(context.switchToHttp().getRequest()) as boolean;
  }
  @Hal(Berth)
  @Controller('berths')
  class Berths {
    @Get() findAll(@Query('size') size: string) {
      return Array.from({ length: Number(size) }, (_, id) => ({ id }));
    }
    @Get(':id') @Self(self && { allow: self }) findOne(@Param('id') id: string) {
      return { id: Number(id) };
    }
    @Post(':id/moor') @Action({ allow: moor }) async moor(@Param('id') id: string, @Req() request: object) {
      await handle?.(request);
      return { id: Number(id) };
    }
    @Post(':id/clean') @UseGuards(Gate) @Action({ allow: clean }) clean() {}
  }
  return start(platform, {
    controllers: [Berths],
    ...setup,
    hal: { linkGuards: [Gate], checkResponses: false, ...setup.hal },
  });
}
const offered = (page: any, rel: string) =>
  page._embedded.item.filter(({ _links }: any) => rel in _links).map(({ id }: Berth) => id);
const evens = (size: number) => [...Array(size).keys()].filter((id) => id % 2 === 0);

describe.each(surroundings)('batched on %s', (platform) => {
  const SCENES: Record<string, (isEven: (request: object, key: number) => Promise<boolean>) => Scene> = {
    'a policy asks': (isEven) => ({ clean: ({ request, resource }) => isEven(request, resource.id) }),
    'it asks after a turn of the event loop': (isEven) => ({
      clean: async ({ request, resource }) => (await new Promise(setImmediate), isEven(request, resource.id)),
    }),
    'a listed guard asks, and makes a new user each time': (isEven) => ({
      guard: (request) => ((request.user = { name: 'skipper' }), isEven(request, Number(request.params.id))),
    }),
    "self's allow asks, for which two actions wait": (isEven) => ({
      self: ({ request, resource }) => isEven(request, resource.id),
    }),
    'the user comes from a promise': (isEven) => ({
      hal: { user: async () => ({ name: 'skipper' }) },
      clean: ({ request, resource }) => isEven(request, resource.id),
    }),
  };

  it.each(Object.keys(SCENES))('makes one call for a page where %s', async (name) => {
    const { calls, isEven } = counting();
    const api = await marina(platform, SCENES[name](isEven));
    for (const size of [10, 1000]) {
      calls.length = 0;
      expect(offered((await api.call('GET', `/berths?size=${size}`)).json, 'clean')).toEqual(evens(size));
      expect(calls.map(({ keys }) => keys.toSorted((a, b) => a - b))).toEqual([[...Array(size).keys()]]);
    }
  });
});

describe.each(platforms)('batched on %s', (platform) => {
  it('makes one call for each of two loaders, in turn or at once, and keeps to the limit after them', async () => {
    for (const atOnce of [false, true]) {
      const [first, second] = [counting(), counting(4)];
      const tally = { running: 0, most: 0 };
      const moor: Ask = async ({ request, resource: { id } }) => {
        if (atOnce) await Promise.all([first.isEven(request, id), second.isEven(request, id)]);
        else await first.isEven(request, id).then(() => second.isEven(request, id));
        tally.most = Math.max(tally.most, ++tally.running);
        await sleep(id < 8 ? 40 : 0);
        return tally.running-- > 0;
      };
      const api = await marina(platform, { moor, hal: { limits: { concurrency: 4 } } });
      expect(offered((await api.get('/berths?size=200')).json, 'moor')).toHaveLength(200);
      expect([first.calls.length, second.calls.length, tally.most]).toEqual([1, 1, 4]);
    }
  });

  it('ends where policies share a promise of their own, or a loader uses another', async () => {
    const { isEven } = counting();
    const outer = batched(
      async (keys: number[], { request }) =>
        new Map(await Promise.all(keys.map(async (key) => [key, await isEven(request, key)] as const))),
    );
    const moor: Ask = ({ request }) => (request.memo ??= isEven(request, 0));
    const api = await marina(platform, {
      moor,
      clean: async ({ request, resource }) => (await outer(request, resource.id))!,
    });
    const { json } = await api.get('/berths?size=100');
    expect([offered(json, 'moor').length, offered(json, 'clean')]).toEqual([100, evens(100)]);
  });

  it('gives every item its answer, however policies wait', async () => {
    const loaders = [counting(0), counting(2)];
    let steps: number[][] = [];
    const ask: Ask = async ({ request, resource: { id } }) => {
      for (const step of steps[id % steps.length]) {
        if (step < 2) await loaders[step].isEven(request, id);
        else if (step === 2) await Promise.all(loaders.map(({ isEven }) => isEven(request, id + 1)));
        else if (step === 3) await (request.memo ??= loaders[0].isEven(request, -1));
        else await new Promise(setImmediate);
      }
      return loaders[0].isEven(request, id);
    };
    const api = await marina(platform, { moor: ask, self: ask, hal: { limits: { concurrency: 3 } } });
    const plans = fc.array(fc.array(fc.nat(4), { maxLength: 3 }), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(plans, fc.integer({ min: 1, max: 20 }), async (plan, size) => {
      steps = plan;
      for (const { calls } of loaders) calls.length = 0;
      expect(offered((await api.get(`/berths?size=${size}`)).json, 'moor')).toEqual(evens(size));
      const keys = loaders[0].calls.flatMap((call) => call.keys);
      expect(keys).toHaveLength(new Set(keys).size);
    });
    await fc.assert(property, { seed: 12, numRuns: 25 });
  });

  it('never joins two users, and gives load the real request', async () => {
    const { calls, isEven } = counting();
    const guard = (request: any) => ((request.user = { side: request.params.id % 2 }), isEven(request, 0));
    await (await marina(platform, { guard })).get('/berths?size=40');
    expect(calls.map(({ keys, user, request }) => [keys, user, request.method])).toEqual(
      [0, 1].map((side) => [[0], { side }, 'GET']),
    );
  });

  it('loads in the context of the interceptors', async () => {
    const tenant = new AsyncLocalStorage<string>();
    const seen = batched((keys: number[]) => new Map(keys.map((key) => [key, tenant.getStore()])));
    const api = await marina(platform, {
      moor: async ({ request, resource }) =>
        (await seen(request, resource.id)) === request.query.of && tenant.getStore() === request.query.of,
      prepare: (app) =>
        app.useGlobalInterceptors({
          intercept: (context, next) =>
            new Observable((subscriber) =>
              tenant.run(context.getArgByIndex(0).query.of, () => defer(() => next.handle()).subscribe(subscriber)),
            ),
        }),
    });
    const pages = await Promise.all(['a', 'b'].map((name) => api.get(`/berths?size=50&of=${name}`)));
    expect(pages.map(({ json }) => offered(json, 'moor').length)).toEqual([50, 50]);
  });

  it("forgets its answers before and after a write's handler", async () => {
    const { calls, isEven } = counting();
    const api = await marina(platform, {
      moor: ({ request }) => isEven(request, 2),
      handle: async (request) => [await isEven(request, 2), await isEven(request, 2)],
    });
    expect([(await api.call('POST', '/berths/1/moor')).status, calls.length]).toEqual([200, 3]);
  });

  it.each([
    ['rejects', () => Promise.reject(new Error('the database is gone')), 1, 'the database is gone'],
    ['throws', () => JSON.parse('{'), 1, 'JSON'],
    ['gives no Map', (keys: number[]) => keys, 1, 'gave an array. Return a Map'],
    ['is asked for an object', () => new Map(), {}, 'a key is a string or a number'],
  ])('fails the response, and no more, where load %s', async (_name, load: any, key: any, logged) => {
    const find = batched(load);
    const moor: Ask = async ({ request }) => {
      const both = [find(request, key), find(request, key)];
      return Boolean((await both[0]) && (await both[1]));
    };
    const api = await marina(platform, { moor });
    expect((await api.get('/berths?size=100')).status).toBe(500);
    expect(api.logs.error).toEqual([expect.stringContaining(logged)]);
  });

  it('lets nothing follow once the client has left', async () => {
    let followed = 0;
    const slow = batched(async () => (client.destroy(), await closed, new Map()));
    const api = await marina(platform, {
      moor: async ({ request, resource }) => (await slow(request, resource.id), ++followed > 0),
    });
    const closed = new Promise((resolve) =>
      api.app.getHttpServer().once('connection', (socket: any) => socket.on('close', resolve)),
    );
    const client = httpRequest(`${api.origin}/berths?size=500`, { agent: false })
      .on('error', () => undefined)
      .end();
    await closed;
    await sleep(50);
    expect([followed <= 16, api.logs.error]).toEqual([true, []]);
  });
});

it('batched works with any object as the request, and takes a missing key for no value', async () => {
  const { calls, isEven } = counting();
  const job = Object.freeze({ user: 'night shift' });
  expect(await Promise.all([1, 2, 1, null].map((key) => isEven(job, key as number)))).toEqual([
    false,
    true,
    false,
    undefined,
  ]);
  await isEven({ ...job }, 1);
  expect(calls).toMatchObject([{ keys: [1, 2], user: 'night shift' }, { keys: [1] }]);
});
