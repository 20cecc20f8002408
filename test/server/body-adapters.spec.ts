import { PassThrough } from 'node:stream';
import { createGunzip, gzipSync } from 'node:zlib';
import express from 'express';
import { JSON_SPELLINGS, memos, SPELLINGS } from '../support/bodies.js';
import { FORM, typed } from '../support/callers.js';
import { start, type Platform } from '../support/start.js';

const MEMO = { text: 'hello', rank: 5 };
const LONG_FORM = `text=${'a'.repeat(200_000)}`;

async function open(platform: Platform, prepare: (app: any) => unknown, nest = {}) {
  const { controllers, seen, hal } = memos();
  return { ...(await start(platform, { controllers, hal, prepare, nest })), seen };
}

describe('behind a serverless adapter, which puts bytes in request.body and leaves the stream unread', () => {
  const withBytes = (request: any, _response: unknown, next: () => void) => (
    (request.body = Buffer.from('raw')),
    next()
  );

  it.each(Object.entries(SPELLINGS))('%s is read', async (_name, spell) => {
    const { call } = await open('express', (app) => app.use(withBytes));
    expect((await call('PATCH', '/memos/1', ...spell('hello'))).json).toEqual(MEMO);
  });

  it.each(Object.entries(JSON_SPELLINGS))(
    '%s is refused if the parser took the request for finished',
    async (_name, spell) => {
      const finished = (request: any, _response: unknown, next: () => void) => {
        Object.defineProperty(request, 'socket', {
          value: Object.create(request.socket, { readable: { value: false } }),
        });
        next();
      };
      const { call, seen } = await open('express', (app) => app.use(withBytes, finished).useBodyParser('json'));
      expect([(await call('PATCH', '/memos/1', ...spell('hello'))).status, seen.handler]).toEqual([415, []]);
    },
  );
});

it('leaves the end of an empty chunked body for middleware to hear', async () => {
  const reader = (request: any, _response: unknown, next: () => void) => request.resume().on('end', next);
  const { call } = await open('express', (app) => app.use(reader), { bodyParser: false });
  const chunked = typed('application/json', { 'transfer-encoding': 'chunked' });
  expect((await call('POST', '/memos/1/pin', undefined, chunked)).status).toBe(204);
});

it("keeps a form from Nest's parser, where the application's JSON parser is for another path", async () => {
  const { call } = await open('express', (app) => app.use('/hooks', express.json()));
  expect((await call('PATCH', '/memos/1', LONG_FORM, FORM)).json.text).toHaveLength(200_000);
});

it('reads the stream of a Fastify hook that was added after init', async () => {
  const { call } = await open('fastify', async (app) => {
    await app.init();
    app
      .getHttpAdapter()
      .getInstance()
      .addHook('preParsing', async (_request: unknown, _reply: unknown, stream: any) => stream.pipe(new PassThrough()));
  });
  expect((await call('PATCH', '/memos/1', LONG_FORM, FORM)).json.text).toHaveLength(200_000);
});

it('inflates once, behind a Fastify parser that reads nothing', async () => {
  const leave = (_request: unknown, _stream: unknown, done: (error: null) => void) => done(null);
  const { call } = await open('fastify', (app) => app.getHttpAdapter().getInstance().addContentTypeParser('*', leave), {
    bodyParser: false,
  });
  expect(
    (await call('PATCH', '/memos/1', gzipSync('text=hello&rank=5'), { ...FORM, 'content-encoding': 'gzip' })).json,
  ).toEqual(MEMO);
});

it('inflates once, beside a Fastify plugin that inflates for each route', async () => {
  const inflate = async (_request: unknown, _reply: unknown, stream: any) => stream.pipe(createGunzip());
  const plugin = async (fastify: any) =>
    void fastify.addHook('onRoute', (route: any) => void (route.preParsing = inflate));
  const marks = { [Symbol.for('skip-override')]: true, [Symbol.for('plugin-meta')]: { name: '@fastify/compress' } };
  const { call } = await open('fastify', (app) => app.register(Object.assign(plugin, marks)));
  expect(
    (await call('PATCH', '/memos/1', gzipSync('text=hello&rank=5'), { ...FORM, 'content-encoding': 'gzip' })).json,
  ).toEqual(MEMO);
});
