import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as pause } from 'node:timers/promises';
import {
  Body,
  Controller,
  Get,
  Header,
  Param,
  Post,
  Query,
  Redirect,
  Req,
  Sse,
  type ExecutionContext,
} from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { IsInt, IsString } from 'class-validator';
import { Action, Hal, Returns, Revision, Unlinked } from 'nestjs-halyard';
import { defer, finalize, interval, map } from 'rxjs';
import { agentOf, rowsOf, type Way } from '../support/agent.js';
import { platforms, start, type Platform, type Setup } from '../support/start.js';
import { ThrottlerGuard, ThrottlerModule } from '../support/throttler.js';

const SECRET = 'SECRET';
const tenants = new AsyncLocalStorage<string | undefined>();

class Note {
  @IsInt() id!: number;
  @IsString() text!: string;
  @IsInt() @Revision() revision!: number;
}
class Wording {
  @IsString() text!: string;
}

async function notes(platform: Platform, setup: Setup = {}) {
  const seen = { requests: [] as any[], ran: [] as string[], streams: 0 };
  const noteOf = (id: number, text = `${tenants.getStore()}`) => ({ id, text, revision: 1 });
  @Hal(Note)
  @Controller('notes')
  class Notes {
    @Get() findAll(@Query('size') size?: string) {
      return Array.from({ length: Number(size ?? 2) }, (_, id) => noteOf(id));
    }
    @Get(':id') @Header('Set-Cookie', `session=${SECRET}`) async findOne(@Param('id') id: string, @Req() request: any) {
      seen.requests.push({ ip: request.ip, ...request.headers });
      await pause(2);
      return noteOf(Number(id), id === '99' ? 'long '.repeat(50_000) : undefined);
    }
    @Post(':id/reword') reword(@Body() { text }: Wording, @Req() request: any) {
      seen.requests.push(request.headers);
      return noteOf(1, text);
    }
    @Post(':id/fail') @Action({ idempotencyKey: true }) fail() {
      throw new Error(SECRET);
    }
    @Post(':id/export') @Returns('raw') export() {
      return { _links: {}, dump: SECRET };
    }
    @Get(':id/file') @Returns('raw') file() {
      return { dump: SECRET };
    }
    @Get(':id/away') @Redirect() away(@Query('to') url: string) {
      return { url };
    }
    @Get(':id/audit') @Unlinked() @Returns(Note) audit() {
      seen.ran.push('audit');
      return noteOf(1, SECRET);
    }
    @Sse(':id/events') events() {
      seen.streams++;
      return interval(5).pipe(
        map(() => ({ data: SECRET })),
        finalize(() => seen.streams--),
      );
    }
  }
  @Controller('internal')
  class Internal {
    @Get() dump() {
      seen.ran.push('internal');
      return { dump: SECRET };
    }
  }
  const api = await start(platform, { ...setup, controllers: [Notes, Internal], hal: { mcp: true, ...setup.hal } });
  return { ...api, seen };
}

describe.each(platforms)('an agent on %s', (platform) => {
  it.each<Way>(['HTTP', 'stdio'])('gets nothing but documents and problems, over %s', async (way) => {
    const other = await notes(platform);
    const api = await notes(platform);
    const { read, act } = await agentOf(api.origin, {}, way);
    const elsewhere = `${other.origin}/notes/1`;
    const urls = [
      '/internal',
      '/notes/1/file',
      '/notes/1/events',
      '/openapi.json',
      '/mcp',
      'file:///notes',
      'http://',
      elsewhere,
    ];
    for (const url of [
      ...urls,
      '/notes/1/away?to=/internal',
      `/notes/1/away?to=${elsewhere}`,
      '/notes/%2e%2e/internal',
    ]) {
      const { isError, text } = await read({ url });
      expect([url, isError, text.includes(SECRET)]).toEqual([url, true, false]);
    }
    expect((await read({ url: '/notes/1/away?to=/notes/2' })).data.id).toBe(2);
    expect((await read({ url: '/notes/1' })).text).not.toContain(SECRET);
    expect(other.seen.requests).toEqual([]);
    if (way === 'stdio') return;

    const [exported, audit] = [await act({ url: '/notes/1', rel: 'export' }), await read({ url: '/notes/1/audit' })];
    expect([exported.text, audit.isError, api.seen.ran, api.seen.streams]).toEqual(['{"status":201}', true, [], 0]);
  });

  it('is judged by where the router has sent it, and gets nothing that a middleware serves', async () => {
    const rewriteUrl = ({ url }: { url?: string }) =>
      ({ '/notes/7': '/internal', '/notes/8': '/notes/1/audit' })[url!] ?? url!;
    const api = await notes(platform, {
      fastify: { rewriteUrl },
      prepare: (app) =>
        app.use((request: any, response: any, next: () => void) => {
          request.url = rewriteUrl(request);
          if (request.url !== '/notes/9') return next();
          response.writeHead(200, { 'content-type': 'application/hal+json' }).end(`{"dump":"${SECRET}"}`);
        }),
    });
    const { read } = await agentOf(api.origin);
    for (const id of [7, 8, 9])
      expect(await read({ url: `/notes/${id}` })).toMatchObject({
        isError: true,
        text: expect.not.stringContaining(SECRET),
      });
    expect(api.seen.ran).toEqual([]);
    expect((await api.get('/notes/7')).json).toEqual({ dump: SECRET });
  });

  it("keeps two callers' tenants apart, and begins outside the endpoint's own", async () => {
    const inherited: unknown[] = [];
    const api = await notes(platform, {
      prepare: (app) =>
        app.use((request: any, _response: unknown, next: () => void) => {
          inherited.push(tenants.getStore());
          tenants.run(request.headers['x-tenant'], next);
        }),
    });
    const names = ['north', 'south'];
    const agents = await Promise.all(names.map((name) => agentOf(api.origin, { 'x-tenant': name })));
    const reads = await Promise.all(
      Array.from({ length: 20 }, (_, turn) => agents[turn % 2].read({ url: '/notes/1' })),
    );
    expect(reads.map(({ data }) => data.text)).toEqual(reads.map((_, turn) => names[turn % 2]));
    expect(new Set(inherited)).toEqual(new Set([undefined]));
  });

  it("comes from the caller's address, with the caller's credentials", async () => {
    const canActivate = (context: ExecutionContext) => {
      const { socket, url } = context.switchToHttp().getRequest();
      return socket.remoteAddress === '127.0.0.1' && url !== '/notes/5';
    };
    const api = await notes(platform, { trustProxy: true, prepare: (app) => app.useGlobalGuards({ canActivate }) });
    const { read } = await agentOf(api.origin, { cookie: 'session=1', 'x-forwarded-for': '203.0.113.9' });
    await read({ url: '/notes/1' });
    expect(api.seen.requests).toMatchObject([{ ip: '203.0.113.9', cookie: 'session=1' }]);
    expect((await read({ url: '/notes/5' })).problem.status).toBe(403);
  });

  it("spends the caller's own quota", async () => {
    const api = await notes(platform, {
      imports: [ThrottlerModule.forRoot([{ ttl: 60_000, limit: 8 }])],
      providers: [{ provide: APP_GUARD, useClass: ThrottlerGuard }],
    });
    const { read } = await agentOf(api.origin);
    for (let turn = 0; turn < 7; turn++) await api.get('/notes/1');
    expect((await read({ url: '/notes/1' })).isError).toBe(false);
    expect(await read({ url: '/notes/1' })).toMatchObject({ problem: { status: 429 }, retryAfter: expect.any(String) });
  });

  it('passes an interceptor that lets one request in at a time', async () => {
    let inside = 0;
    const intercept = (_context: unknown, next: any) =>
      defer(() => {
        if (inside++ > 0) throw new Error('The only connection is taken.');
        return next.handle().pipe(map((result) => (inside--, result)));
      });
    const api = await notes(platform, { prepare: (app) => app.useGlobalInterceptors({ intercept }) });
    expect((await (await agentOf(api.origin)).read({ url: '/notes/1' })).data.id).toBe(1);
  });

  it('sends only its own etag, and hears where an action may have been taken', async () => {
    const api = await notes(platform);
    const { read, act } = await agentOf(api.origin, { 'if-none-match': '*' });
    const { etag } = await read({ url: '/notes/1' });
    const reword = { url: '/notes/1', rel: 'reword', body: { text: 'New' } };
    const sentTag = async (more: object) => (await act({ ...reword, ...more }), api.seen.requests.at(-1)['if-match']);
    expect([await sentTag({}), await sentTag({ etag }), await sentTag({ etag: etag.slice(1, -1) })]).toEqual([
      undefined,
      etag,
      etag,
    ]);

    const failed = await act({ url: '/notes/1', rel: 'fail' });
    expect(failed).toMatchObject({
      hint: expect.stringContaining('may have been taken'),
      idempotencyKey: expect.any(String),
    });
    expect(failed.text).not.toContain(SECRET);
  });

  it('gets a large result cut, with a way on', async () => {
    const { read } = await agentOf((await notes(platform)).origin);
    const [list, note] = [await read({ url: '/notes', query: { size: 3000 } }), await read({ url: '/notes/99' })];
    expect([list.cut, note.cut]).toEqual([
      expect.stringContaining('smaller page'),
      expect.stringContaining('Never send a cut value'),
    ]);
    expect([list.text.length <= 24_000, note.text.length <= 24_000, note.data.id]).toEqual([true, true, 99]);
    expect(rowsOf(list)[100]).toMatchObject({ '@url': '/notes/100', revision: 1 });
  });

  it('works below a prefix, behind a public URL, and with no body parser', async () => {
    const api = await notes(platform, {
      hal: { baseUrl: 'https://api.example.com/harbour' },
      nest: platform === 'express' ? { bodyParser: false } : {},
      prepare: (app) => app.setGlobalPrefix('api'),
    });
    const { read, describe } = await agentOf(`${api.origin}/api`);
    const [note] = rowsOf(await read({ url: (await read()).links.notes }));
    expect([note['@url'], (await describe({ url: note['@url'], rel: 'reword' })).body.required]).toEqual([
      '/harbour/api/notes/0',
      ['text'],
    ]);
  });

  it('is refused from a page of another origin, and offered no stream', async () => {
    const api = await notes(platform);
    const headers = { accept: 'application/json, text/event-stream' };
    const ping = async (more: object) =>
      (await api.call('POST', '/mcp', { jsonrpc: '2.0', id: 1, method: 'ping' }, { ...headers, ...more })).status;
    const rebound = { origin: 'http://pages.example.com', host: 'pages.example.com' };
    expect([await ping({ origin: api.origin }), await ping({ origin: rebound.origin }), await ping(rebound)]).toEqual([
      200, 403, 403,
    ]);
    expect((await api.get('/mcp', headers)).status).toBe(405);
  });

  it('finds no endpoint unless it is turned on', async () => {
    expect((await (await notes(platform, { hal: { mcp: false } })).call('POST', '/mcp', {})).status).toBe(404);
  });
});
