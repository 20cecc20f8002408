import { AsyncLocalStorage } from 'node:async_hooks';
import { EventEmitter, once } from 'node:events';
import { Agent, request as httpRequest, type OutgoingHttpHeaders } from 'node:http';
import { connect } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { text as textOf } from 'node:stream/consumers';
import { Controller, Module, Patch, Req, RequestMethod, type MiddlewareConsumer } from '@nestjs/common';
import express from 'express';
import { memos, SPELLINGS, type Spelling } from '../support/bodies.js';
import { FORM, typed } from '../support/callers.js';
import { platforms, start, type Answer, type Platform, type Setup } from '../support/start.js';

const CAFE = { text: 'café', rank: 5 };
const everySpelling = Object.entries<Spelling>(SPELLINGS);

type Extras = Omit<Setup, 'prepare'> & { prepare?: (app: any) => unknown };

async function open(platform: Platform, setup: Extras = {}) {
  const { controllers, seen, hal } = memos();
  return {
    ...(await start(platform, { hal, ...setup, controllers: [...(setup.controllers ?? []), ...controllers] })),
    seen,
  };
}

/** Sends the target as it is written, and the body in chunks. */
function sendInChunks(
  origin: string,
  method: string,
  path: string,
  body: string | Buffer,
  headers: OutgoingHttpHeaders,
  agent?: Agent,
) {
  return new Promise<{ status: number; text: string }>((resolve, reject) => {
    const options = { method, path, agent, headers: { ...headers, 'transfer-encoding': 'chunked' } };
    const request = httpRequest(origin, options, async (response) =>
      resolve({ status: response.statusCode!, text: await textOf(response) }),
    );
    const bytes = Buffer.from(body);
    request.on('error', reject).write(bytes.subarray(0, 3));
    setTimeout(() => request.end(bytes.subarray(3)), 2);
  });
}

/** The kinds of body that were refused. Each of the others must have reached the guard and the handler whole. */
async function refusedOf(
  seen: ReturnType<typeof memos>['seen'],
  send: (...sent: ReturnType<Spelling>) => Promise<{ status: number }>,
) {
  const refused: string[] = [];
  for (const [name, spell] of everySpelling) {
    const { status } = await send(...spell('café'));
    const [guard, handler] = [seen.guard.splice(0), seen.handler.splice(0)];
    if (status === 200) expect({ name, guard, handler }).toEqual({ name, guard: [CAFE], handler: [CAFE] });
    else expect({ name, status, handler }).toEqual({ name, status: 415, handler: [] });
    if (status !== 200) refused.push(name);
  }
  return refused;
}

const rewriting = (from: string, to: string) => (request: any, _: unknown, next: () => void) => {
  if (request.url === from) request.url = to;
  next();
};

function moduleWith(...middleware: any[]) {
  @Module({})
  class Feature {
    configure(consumer: MiddlewareConsumer) {
      consumer.apply(...middleware).forRoutes({ path: '{*path}', method: RequestMethod.PATCH });
    }
  }
  return Feature;
}

const outcome = ({ status, json }: Answer) => (status === 200 ? json : status);

const OTHER_JSON = ['HAL', 'a merge patch', 'JSON:API', 'JSON in Latin-1', 'gzipped HAL in UTF-16'];

describe.each(platforms)('a body on %s', (platform) => {
  it('is read before the guards however the target is written, also in chunks', async () => {
    const routerOptions = { caseSensitive: false, ignoreTrailingSlash: true, ignoreDuplicateSlashes: true };
    const { origin, seen } = await open(platform, { fastify: { routerOptions } });
    const ofFastify = platform === 'fastify' ? ['/%6demos/1', '//memos//1'] : [];
    for (const target of [
      '/memos/1',
      '/memos/1#top',
      '/memos/%31?a#b',
      '/MEMOS/1/',
      `${origin}/memos/1`,
      ...ofFastify,
    ]) {
      const refused = await refusedOf(seen, (body, headers) => sendInChunks(origin, 'PATCH', target, body, headers));
      expect([target, refused]).toEqual([target, []]);
    }
  });

  it('of no chunks is none', async () => {
    const { origin } = await open(platform);
    for (const headers of [{}, typed('application/json'), FORM, typed('application/xml')]) {
      expect((await sendInChunks(origin, 'POST', '/memos/1/pin', '', headers)).status).toBe(204);
      expect(await sendInChunks(origin, 'PATCH', '/memos/1', '', headers)).toEqual({ status: 200, text: '{}' });
    }
  });

  it.each([FORM['content-type'], 'application/json; charset=latin1'])(
    'of %s whose client leaves halfway reaches no guard',
    async (type) => {
      const events = new EventEmitter();
      const { origin, seen } = await open(platform, {
        prepare: (app) => {
          app.useGlobalFilters({ catch: (error: Error) => events.emit('refused', error.message) });
          app.getHttpServer().on('request', () => setTimeout(() => upload.destroy(), 20));
        },
      });
      const upload = httpRequest(`${origin}/memos/1`, {
        method: 'PATCH',
        headers: typed(type, { 'content-length': '99' }),
      });
      upload.on('error', () => {}).write('text=half');

      expect([await once(events, 'refused'), seen.guard]).toEqual([['The body did not arrive.'], []]);
    },
    10_000,
  );

  it('that is refused half read leaves the connection fit for the next request', async () => {
    const { origin, app } = await open(platform);
    let connections = 0;
    app.getHttpServer().on('connection', () => connections++);
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    const send = async (body: string, type: string) =>
      (await sendInChunks(origin, 'PATCH', '/memos/1', body, typed(type), agent)).status;
    const huge = 'x'.repeat(20_000_000);
    const statuses = [
      await send(huge, 'application/xml'),
      await send(huge, 'text/csv'),
      await send('{}', 'application/json'),
    ];
    agent.destroy();
    expect([statuses, connections]).toEqual([[413, 415, 200], 1]);
  }, 20_000);

  it('is read at a URL that is rewritten before the parsers, and left alone where that has no @Hal', async () => {
    const routes: Record<string, string> = { '/notes/1': '/memos/1', '/plain': '/memos/1', '/memos/2': '/plain' };
    const rewriteUrl = ({ url }: any) => routes[url] ?? url;
    const setup: Extras = {
      fastify: { rewriteUrl },
      prepare: (app) =>
        platform === 'express' &&
        app.use((request: any, _: unknown, next: () => void) => ((request.url = rewriteUrl(request)), next())),
    };
    const { call, seen } = await open(platform, setup);
    const before = await start(platform, { ...setup, hal: false, controllers: [memos().Plain] });

    for (const url of ['/notes/1', '/plain'])
      expect(await refusedOf(seen, (...sent) => call('PATCH', url, ...sent))).toEqual([]);
    for (const [name, spell] of everySpelling) {
      const [was, is] = [
        await before.call('PATCH', '/memos/2', ...spell('café')),
        await call('PATCH', '/memos/2', ...spell('café')),
      ];
      expect([name, outcome(is)]).toEqual([name, outcome(was)]);
    }
  });
});

describe('a request that Express middleware sends elsewhere after the parsers', () => {
  const places: [string, (middleware: any) => Extras][] = [
    ['in main.ts', (middleware) => ({ prepare: (app) => app.useBodyParser('json').use(middleware) })],
    ['in a module', (middleware) => ({ imports: [moduleWith(middleware)] })],
  ];

  describe.each(places)('%s', (_, placed) => {
    it.each(['/notes/1', '/plain'])(
      'from %s to @Hal is refused if the parsers have passed its body by',
      async (from) => {
        const { call, seen } = await open('express', placed(rewriting(from, '/memos/1')));
        expect(await refusedOf(seen, (...sent) => call('PATCH', from, ...sent))).toEqual([...OTHER_JSON, 'XML']);
        expect((await call('PATCH', from, '{}', typed('application/hal+json', { 'x-stranger': '' }))).status).toBe(403);
      },
    );

    it('to another @Hal route is read for that one, unless it was flattened for the first', async () => {
      const { call, seen } = await open('express', placed(rewriting('/memos/1', '/memos/1/draft')));
      expect(await refusedOf(seen, (...sent) => call('PATCH', '/memos/1', ...sent))).toEqual(['JSON:API']);
    });

    it('to a route without @Hal brings what it would without Halyard, or is refused', async () => {
      const setup = { ...placed(rewriting('/memos/1', '/plain')), nest: { rawBody: true } };
      const { call } = await open('express', setup);
      const before = await start('express', { ...setup, hal: false, controllers: [memos().Plain] });
      const sendings = everySpelling.map(([name, spell]) => [name, spell('café')] as const);
      const odd = [
        ['a broken escape', ['text=caf%E9', FORM]],
        ["a form past Nest's limit", [`text=${'x'.repeat(200_000)}`, FORM]],
      ] as const;

      for (const [name, [body, headers]] of [...sendings, ...odd]) {
        const [was, is] = [
          await before.call('PATCH', '/memos/1', body, headers),
          await call('PATCH', '/memos/1', body, headers),
        ];
        if (OTHER_JSON.includes(name)) expect([name, is.status]).toEqual([name, 415]);
        else expect([name, outcome(is)]).toEqual([name, outcome(was)]);
      }
    });
  });

  it('is refused if it was bound elsewhere while it passed the JSON parser', async () => {
    const { call, seen } = await open('express', {
      prepare: (app) =>
        app.use(rewriting('/memos/1', '/away')).useBodyParser('json').use(rewriting('/away', '/memos/1')),
    });
    expect([(await call('PATCH', '/memos/1', ...SPELLINGS.HAL('x'))).status, seen.handler]).toEqual([415, []]);
  });

  it('does not lose what a sanitiser has done', async () => {
    const cleaner = (request: any, _: unknown, next: () => void) => (
      (request.body = { text: request.body.text.replace('<', '') }),
      next()
    );
    const { call } = await open('express', { imports: [moduleWith(cleaner, rewriting('/memos/1', '/plain'))] });

    expect((await call('PATCH', '/memos/1', 'text=<', FORM)).status).toBe(415);
    expect((await call('PATCH', '/memos/1', 'text=<a&other=%E9', FORM)).json.body).toEqual({ text: 'a' });
    expect((await call('PATCH', '/memos/1', ...SPELLINGS['JSON that names UTF-8']('<a'))).json.body).toEqual({
      text: 'a',
    });
  });

  it("gets the parser's error that its first route had no use for", async () => {
    const override = (request: any, _: unknown, next: () => void) => ((request.method = 'PATCH'), next());
    const { call, seen } = await open('express', { prepare: (app) => app.useBodyParser('json').use(override) });
    expect([(await call('DELETE', '/memos/1', '{')).status, seen.handler]).toEqual([400, []]);
  });
});

describe('a body on Express', () => {
  it.each(['POST', 'GET', 'DELETE'])('is read for the method that overrides %s', async (method) => {
    const override = (request: any, _: unknown, next: () => void) => ((request.method = 'PATCH'), next());
    const { call, seen } = await open('express', { prepare: (app) => app.use(override) });
    expect(await refusedOf(seen, (...sent) => call(method, '/memos/1', ...sent))).toEqual([]);
  });

  it('of no chunks keeps no parser waiting', async () => {
    const parser = (request: any, _: unknown, next: () => void) =>
      request.headers['transfer-encoding'] ? request.resume().on('end', next) : next();
    const { origin } = await open('express', { prepare: (app) => app.use(parser) });
    expect((await sendInChunks(origin, 'POST', '/memos/1/pin', '', typed('application/json'))).status).toBe(204);
  }, 10_000);

  it('is read for the method that its form names', async () => {
    function override(request: any, _: unknown, next: () => void) {
      request.method = request.body._method;
      delete request.body._method;
      next();
    }
    const { call } = await open('express', { prepare: (app) => app.useBodyParser('urlencoded').use(override) });
    expect((await call('POST', '/memos/1', '_method=PATCH&rank=5', FORM)).json).toEqual({ rank: 5 });
  });

  it.each([
    ['no parser', [], []],
    ['a JSON parser', [express.json()], [...OTHER_JSON, 'XML']],
  ])('is read where the application is mounted in one with %s', async (_, parsers, refused) => {
    const { app, seen } = await open('express', { prepare: (app) => app.use('/memos', express.json()) });
    const server = express()
      .use('/api', ...parsers, app.getHttpAdapter().getInstance())
      .listen(0, '127.0.0.1');
    await once(server, 'listening');
    const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    try {
      expect(await refusedOf(seen, (...sent) => sendInChunks(origin, 'PATCH', '/api/memos/1', ...sent))).toEqual(
        refused,
      );
    } finally {
      server.close().closeAllConnections();
    }
  });

  it('goes where a router that heeds letter case sends it', async () => {
    @Controller('MEMOS')
    class Loud {
      @Patch(':id') edit(@Req() { body }: any) {
        return { loud: body };
      }
    }
    const { controllers } = memos();
    const { call } = await start('express', {
      controllers: [...controllers, Loud],
      express: express().enable('case sensitive routing'),
    });
    expect((await call('PATCH', '/MEMOS/1', 'rank=5', FORM)).json).toEqual({ loud: { rank: '5' } });
    expect((await call('PATCH', '/MEMOS/1', ...SPELLINGS.HAL('x'))).json).toEqual({});
  });

  it("keeps a middleware's asynchronous context", async () => {
    const storage = new AsyncLocalStorage<string>();
    const { call, seen } = await open('express', {
      prepare: (app) =>
        app
          .use((_: unknown, __: unknown, next: () => void) => storage.run('tenant', next))
          .useGlobalGuards({ canActivate: () => storage.getStore() === 'tenant' }),
    });
    expect(await refusedOf(seen, (...sent) => call('PATCH', '/memos/1', ...sent))).toEqual([]);
  });

  it("goes to the route for the request's host", async () => {
    @Controller({ path: 'memos', host: 'old.example' })
    class OldMemos {
      @Patch(':id') edit(@Req() { body }: any) {
        return { old: body };
      }
    }
    const { call, seen } = await open('express', { controllers: [OldMemos] });
    expect(await refusedOf(seen, (...sent) => call('PATCH', '/memos/1', ...sent))).toEqual([]);
    expect((await call('PATCH', '/memos/1', 'rank=5', { ...FORM, host: 'old.example' })).json).toEqual({
      old: { rank: '5' },
    });
  });
});

describe('a body over HTTP/2, with no length', () => {
  let api: Awaited<ReturnType<typeof open>>;
  let session: ReturnType<typeof connect>;
  beforeAll(async () => {
    api = await open('fastify', { fastify: { http2: true } });
    session = connect(api.origin);
  });
  afterEach(() => void (api.seen.guard.length = api.seen.handler.length = 0));

  async function send(method: string, path: string, body: string | Buffer | undefined, headers: object) {
    const stream = session.request({ ':method': method, ':path': path, ...headers }, { endStream: body === undefined });
    if (body !== undefined) stream.end(body);
    const [answer] = await once(stream, 'response');
    return { status: answer[':status'] as number, text: await textOf(stream) };
  }

  it('reaches the guard and the handler', async () => {
    expect(await refusedOf(api.seen, (...sent) => send('PATCH', '/memos/1', ...sent))).toEqual([]);
  });

  it.each([undefined, ''])('is none if it is %j', async (body) => {
    for (const headers of [{}, typed('application/json'), FORM]) {
      expect((await send('POST', '/memos/1/pin', body, headers)).status).toBe(204);
      expect(await send('PATCH', '/memos/1', body, headers)).toEqual({ status: 200, text: '{}' });
    }
  });

  it('is refused where the route does not read its type', async () => {
    expect((await send('PATCH', '/memos/1', '{"rank":5}', {})).status).toBe(415);
    expect((await send('POST', '/memos/1/pin', 'rank=5', FORM)).status).toBe(415);
  });

  afterAll(() => session.destroy());
});
