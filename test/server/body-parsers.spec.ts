import { createHmac } from 'node:crypto';
import { text as textOf } from 'node:stream/consumers';
import { ForbiddenException, Module, type MiddlewareConsumer } from '@nestjs/common';
import express from 'express';
import { JSON_SPELLINGS, memos, SPELLINGS, type Spelling } from '../support/bodies.js';
import { FORM, typed } from '../support/callers.js';
import { multipart } from '../support/multipart.js';
import { platforms, start, type Platform, type Setup } from '../support/start.js';

const CAFE = { text: 'café', rank: 5 };
const everySpelling = Object.entries<Spelling>(SPELLINGS);

async function open(platform: Platform, setup: Omit<Setup, 'prepare'> & { prepare?: (app: any) => unknown } = {}) {
  const { controllers, seen, hal } = memos();
  const api = await start(platform, { controllers, hal, ...setup });
  const edit = ([body, headers]: ReturnType<Spelling>, more = {}) =>
    api.call('PATCH', '/memos/1', body, { ...headers, ...more });
  return { ...api, seen, edit };
}

function moduleWith(...middleware: any[]) {
  @Module({})
  class Feature {
    configure(consumer: MiddlewareConsumer) {
      consumer.apply(...middleware).forRoutes('memos');
    }
  }
  return Feature;
}

function clean(request: any) {
  if (request.body?.text) request.body = { ...request.body, text: request.body.text.replace(/<.*?>/g, '') };
}
const cleaner = (request: any, _: unknown, next: () => void) => (clean(request), next());

function verify({ headers }: any) {
  if (headers['x-signed'] !== 'yes') throw new ForbiddenException();
}
const SIGNED = { 'x-signed': 'yes' };

/** A Fastify parser that checks the signature first. */
const verifying = (parse: (bytes: Buffer) => unknown) => (request: any, bytes: Buffer, done: any) => {
  try {
    verify(request);
    done(null, parse(bytes));
  } catch (error) {
    done(error);
  }
};
const flatForm = (bytes: Buffer) => Object.fromEntries(new URLSearchParams(bytes.toString()));
const parseJson = (bytes: Buffer) => JSON.parse(bytes.toString());

describe('a sanitiser', () => {
  const fastifyOf = (app: any) => app.getHttpAdapter().getInstance();

  it.each<[string, Platform, Parameters<typeof open>[1]]>([
    ['in main.ts', 'express', { prepare: (app) => app.useBodyParser('json').use(cleaner) }],
    ['mounted at a path', 'express', { prepare: (app) => app.use('/memos', express.json(), cleaner) }],
    [
      "behind the application's parsers of JSON and forms",
      'express',
      { prepare: (app) => app.useBodyParser('json').useBodyParser('urlencoded').use(cleaner) },
    ],
    ['in a module', 'express', { imports: [moduleWith(cleaner)] }],
    ['in a module, with no parser', 'express', { nest: { bodyParser: false }, imports: [moduleWith(cleaner)] }],
    [
      'in a module, behind parsers there',
      'express',
      { nest: { bodyParser: false }, imports: [moduleWith(express.json(), express.urlencoded(), cleaner)] },
    ],
    [
      'in a preValidation hook',
      'fastify',
      { prepare: (app) => fastifyOf(app).addHook('preValidation', async (request: any) => clean(request)) },
    ],
    [
      "in a hook, without Nest's parsers, where another has read the media type",
      'fastify',
      {
        nest: { bodyParser: false },
        prepare: (app) =>
          fastifyOf(app)
            .addHook('onRequest', async (request: any) => void request.mediaType)
            .addHook('preValidation', async (request: any) => clean(request)),
      },
    ],
  ])('%s, on %s, cleans every kind of body for guard and handler', async (_, platform, setup) => {
    const { edit, seen } = await open(platform, setup);
    for (const [name, spell] of everySpelling) {
      const { json } = await edit(spell('<b>café</b>'));
      expect([name, json, seen.guard.pop()]).toEqual([name, CAFE, CAFE]);
    }
  });
});

describe("a signature check in the application's parser", () => {
  const signedJson = express.json({ verify });
  const { 'JSON:API': jsonApi, 'a form': form, 'a gzipped form': gzippedForm, XML } = SPELLINGS;
  const allJson = Object.values(JSON_SPELLINGS);

  it.each<[string, Platform, Spelling[], Parameters<typeof open>[1]]>([
    ['of JSON', 'express', allJson, { prepare: (app) => app.useBodyParser('json', { verify }) }],
    ['of JSON at one path', 'express', allJson, { prepare: (app) => app.use('/memos', signedJson) }],
    [
      'of JSON inside a function',
      'express',
      allJson,
      { prepare: (app) => app.use((request: any, response: any, next: any) => signedJson(request, response, next)) },
    ],
    ['of JSON in a module', 'express', allJson, { nest: { bodyParser: false }, imports: [moduleWith(signedJson)] }],
    [
      'of JSON:API alone',
      'express',
      [jsonApi],
      { prepare: (app) => app.useBodyParser('json', { type: 'application/vnd.api+json', verify }) },
    ],
    [
      'of forms',
      'express',
      [form, gzippedForm],
      { prepare: (app) => app.useBodyParser('json').useBodyParser('urlencoded', { verify }) },
    ],
    ['of text', 'express', [XML], { prepare: (app) => app.useBodyParser('text', { type: '*/xml', verify }) }],
    [
      'of bytes',
      'express',
      [form, XML],
      { prepare: (app) => app.useBodyParser('raw', { type: ['*/xml', 'urlencoded'], verify }) },
    ],
    [
      'of JSON',
      'fastify',
      allJson,
      { prepare: (app) => app.useBodyParser('application/json', {}, verifying(parseJson)) },
    ],
    [
      'of JSON:API alone',
      'fastify',
      [jsonApi],
      { prepare: (app) => app.useBodyParser('application/vnd.api+json', {}, verifying(Buffer.from)) },
    ],
    [
      'of forms',
      'fastify',
      [form, gzippedForm],
      {
        prepare: (app) => app.useBodyParser(FORM['content-type'], {}, verifying(flatForm)),
      },
    ],
    [
      'of a pattern',
      'fastify',
      [XML],
      { prepare: (app) => app.useBodyParser(/^application\/xml/, {}, verifying(String)) },
    ],
    ['of every type', 'fastify', [form, XML], { prepare: (app) => app.useBodyParser('*', {}, verifying(Buffer.from)) }],
  ])('%s, on %s, is passed by no body', async (_, platform, spellings, setup) => {
    const { edit, seen } = await open(platform, setup);
    for (const spell of spellings) {
      const [unsigned, signed] = [await edit(spell('forged')), await edit(spell('café'), SIGNED)];
      expect([spell.name, unsigned.status, signed.json]).toEqual([spell.name, 403, CAFE]);
    }
    expect(seen.handler).toEqual(spellings.map(() => CAFE));
  });
});

describe.each(platforms)("the application's parsers on %s", (platform) => {
  const onExpress = platform === 'express';

  it('hold all JSON to their limit', async () => {
    const { edit } = await open(platform, {
      prepare: (app) =>
        onExpress
          ? app.useBodyParser('json', { limit: 200 })
          : app.useBodyParser('application/json', { bodyLimit: 200 }),
    });
    for (const [name, spell] of Object.entries(JSON_SPELLINGS))
      expect([name, (await edit(spell('x'))).status, (await edit(spell('x'.repeat(200)))).status]).toEqual([
        name,
        200,
        413,
      ]);
  });

  it('leave the bytes as sent in rawBody, and the headers for the guards', async () => {
    const digest = (bytes: string | Buffer) => createHmac('sha256', 'key').update(bytes).digest('hex');
    const canActivate = (context: any) => {
      const { rawBody, headers } = context.switchToHttp().getRequest();
      return headers['x-digest'] === digest(rawBody) + headers['content-type'] + headers['content-length'];
    };
    const { edit } = await open(platform, {
      nest: { rawBody: true },
      prepare: (app) => app.useGlobalGuards({ canActivate }),
    });
    for (const name of ['JSON', 'HAL', 'JSON in Latin-1', 'a form', 'XML'] as const) {
      const [body, headers] = SPELLINGS[name]('café');
      const signature = digest(body) + headers['content-type'] + Buffer.byteLength(body);
      expect([name, (await edit([body, headers], { 'x-digest': signature })).json]).toEqual([name, CAFE]);
    }
  });

  it('lose no body by setting it to {} on every request', async () => {
    const preset = (request: any) => void (request.body ||= {});
    const { edit, call } = await open(platform, {
      prepare: (app) =>
        onExpress
          ? app.use((request: any, _: unknown, next: () => void) => (preset(request), next()))
          : app
              .getHttpAdapter()
              .getInstance()
              .addHook('onRequest', async (request: any) => preset(request)),
    });
    for (const [name, spell] of everySpelling) expect([name, (await edit(spell('café'))).json]).toEqual([name, CAFE]);
    expect((await call('PATCH', '/memos/1/text', 'café', typed('text/plain'))).json).toEqual({ text: 'café' });
    expect((await call('POST', '/memos/1/scan', ...(await multipart(['rank', '5'])))).json).toEqual({ rank: 5 });
  });

  it('lose no multipart body by taking the bytes of every type', async () => {
    const { call } = await open(platform, {
      prepare: (app) => (onExpress ? app.useBodyParser('raw', { type: '*/*' }) : app.useBodyParser('*', {})),
    });
    expect((await call('POST', '/memos/1/scan', ...(await multipart(['rank', '5'])))).json).toEqual({ rank: 5 });
  });

  it('have a flat form nested by its brackets', async () => {
    const { edit, seen } = await open(platform, {
      prepare: (app) =>
        onExpress
          ? app.useBodyParser('urlencoded', { extended: false })
          : app.useBodyParser(FORM['content-type'], {}, verifying(flatForm)),
    });
    await edit(['tags[0][name]=a&rank=5', FORM], SIGNED);
    expect(seen.guard).toEqual([{ tags: [{ name: 'a' }], rank: 5 }]);
  });

  it('show a guard text, and a multipart body only to the handler', async () => {
    const { call, seen } = await open(platform);
    await call('PATCH', '/memos/1/text', 'café', typed('text/plain'));
    await call('POST', '/memos/1/scan', ...(await multipart(['rank', '5'])));
    expect(seen).toEqual({ guard: ['café', null], handler: ['café', { rank: 5 }] });
  });

  it('do not answer before the guards for a body that the route has no use for', async () => {
    const { call } = await open(platform, { prepare: (app) => onExpress && app.useBodyParser('json') });
    const huge = `text=${'x'.repeat(2_000_000)}`;
    expect((await call('POST', '/memos/1/pin', huge, { ...FORM, 'x-stranger': '' })).status).toBe(403);
    expect((await call('POST', '/memos/1/pin', huge, FORM)).status).toBe(415);
    expect((await call('DELETE', '/memos/1', '{')).status).toBe(204);
  });

  it('go by a Content-Type that a middleware has corrected', async () => {
    const { edit } = await open(platform, {
      prepare: (app) =>
        app.use(({ headers }: any, _: unknown, next: () => void) => {
          if (headers['content-type'] === 'text/plain') headers['content-type'] = 'application/json';
          next();
        }),
    });
    expect((await edit([JSON.stringify(CAFE), typed('text/plain')])).json).toEqual(CAFE);
  });
});

describe("Express middleware that listens to the body's stream", () => {
  it('hears each byte once, and takes none from a parser', async () => {
    const heard: Buffer[] = [];
    const { edit } = await open('express', {
      prepare: (app) =>
        app
          .use(
            (request: any, _: unknown, next: () => void) => (
              request.on('data', (chunk: Buffer) => heard.push(chunk)),
              next()
            ),
          )
          .useBodyParser('json')
          .useBodyParser('urlencoded', { verify }),
    });
    for (const spell of [SPELLINGS['a form'], SPELLINGS['a gzipped form']]) {
      expect((await edit(spell('café'), SIGNED)).json).toEqual(CAFE);
      expect(Buffer.concat(heard.splice(0))).toEqual(Buffer.from(spell('café')[0]));
      expect((await edit(spell('forged'))).status).toBe(403);
      heard.length = 0;
    }
  });

  it('gets a logged 500, and no success, if it keeps the body for itself', async () => {
    const { edit, logs } = await open('express', {
      prepare: (app) =>
        app.use((request: any, _: unknown, next: () => void) => void textOf(request).then(() => next())),
    });
    for (const [name, spell] of [
      ['JSON', SPELLINGS.JSON],
      ['a form', SPELLINGS['a form']],
    ] as const)
      expect([name, (await edit(spell('café'))).status]).toEqual([name, 500]);
    expect(logs.error.join()).toMatch(/left no request.body/);
  });
});
