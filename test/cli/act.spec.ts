import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Body, Controller, Delete, Get, Module, Param, Post, UnauthorizedException, UseGuards } from '@nestjs/common';
import { IsInt, IsString } from 'class-validator';
import { Hal } from 'nestjs-halyard';
import { checkApi } from 'nestjs-halyard/testing';
import { halyard, scratchFolder } from '../support/command.js';
import { schema, type Routes } from '../support/faulty-server.js';
import { problem, redirect, routes, serve, type PlainServer } from '../support/plain-server.js';
import { platforms, start } from '../support/start.js';

class Pin {
  @IsInt() id!: number;
  @IsString() text!: string;
}

class NewPin {
  @IsString() text!: string;
}

const PIN = { id: 1, text: 'Hello' };

@Hal(Pin)
@Controller('pins')
class Pins {
  @Get() findAll() {
    return [PIN];
  }
  @Post() create(@Body() pin: NewPin) {
    return { ...PIN, ...pin };
  }
  @Get(':id') findOne(@Param('id') _id: string) {
    return PIN;
  }
  @Delete(':id') remove() {}
}

const refusals = ({ findings }) => findings.map(({ kind, message }) => `${kind} ${message.replace(/^\S+ /, '')}`);

describe.each(platforms)('acting on an application on %s', (platform) => {
  it('finds what middleware refuses to anonymous callers', async () => {
    const authenticate = (request, _response, next) => {
      if (!/POST|DELETE/.test(request.method) || request.headers.authorization) return next();
      throw new UnauthorizedException('Log in first.');
    };
    @Module({ controllers: [Pins] })
    class Board {
      configure(consumer) {
        consumer.apply(authenticate).forRoutes(Pins);
      }
    }
    const { app } = await start(platform, { imports: [Board] });

    expect((await checkApi(app)).findings).toEqual([]);
    expect(refusals(await checkApi(app, { act: true }))).toEqual([
      'refused-action offers "create", but POST answers 401: Log in first.',
      'refused-action offers "remove", but DELETE answers 401: Log in first.',
    ]);
    expect((await checkApi(app, { act: true, headers: { authorization: 'yes' } })).findings).toEqual([]);
  });

  it('finds an unlisted guard, and a handler that throws', async () => {
    @Hal(Pin)
    @Controller('pins')
    class Faulty extends Pins {
      @Post(':id/hide') @UseGuards({ canActivate: () => false }) hide() {}
      @Post(':id/share') share() {
        throw new Error('No network');
      }
    }
    const { app } = await start(platform, { controllers: [Faulty] });
    expect(refusals(await checkApi(app, { act: true }))).toEqual([
      expect.stringMatching(/^refused-action offers "hide", but POST answers 403/),
      expect.stringMatching(/^refused-action offers "share", but POST answers 500/),
    ]);
  });
});

const DONE = { status: 204 };
const post = (href, members = {}) => ({ href, method: 'POST', ...members });
const remove = (href) => ({ href, method: 'DELETE' });
const object = (properties, required = Object.keys(properties)) => ({ type: 'object', properties, required });
const page = (self, links = {}, members = {}) => ({ body: { _links: { self: { href: self }, ...links }, ...members } });
const list = (self, items, links = {}) => page(self, links, { _embedded: { item: items } });
const offering = (links, rest: Routes = {}) => serve(routes({ '/': page('/', links), ...rest }));

const writesTo = ({ received }: PlainServer) => received.filter(({ method }) => !/GET|OPTIONS/.test(method));
const linesOf = (server: PlainServer) => writesTo(server).map(({ method, url }) => `${method} ${url.pathname}`);
const bodiesOf = (server: PlainServer) => writesTo(server).map(({ body }) => JSON.parse(String(body)));

async function act({ origin }: PlainServer, options = {}) {
  const report = await checkApi(origin, { act: true, ...options });
  const reasons = report.unchecked.map(({ message }) => message).filter((text) => text.startsWith('The action "'));
  return { ...report, reasons };
}

describe('where it acts', () => {
  it('writes nothing unless it is told to', async () => {
    const server = await offering({ go: post('/go') });
    expect(await checkApi(server.origin)).not.toHaveProperty('taken');
    expect(writesTo(server)).toEqual([]);
  });

  it('sends nothing to another origin, whether a link, a template, choices or a redirect lead there', async () => {
    const other = await serve(() => DONE);
    const ui = { id: { widget: 'select', options: { href: `${other.origin}/ids`, value: 'id' } } };
    const server = await offering(
      {
        abroad: post(`${other.origin}/go`),
        templated: post('{+base}/go', { templated: true, payload: { base: other.origin } }),
        choosing: post('/choose', { body: object({ id: { type: 'integer' } }), ui }),
        moved: post('/moved'),
        made: post('/made'),
      },
      {
        'POST /moved': redirect(307, `${other.origin}/go`),
        'POST /made': redirect(303, `${other.origin}/made`),
      },
    );
    const { findings, reasons } = await act(server);
    expect([other.received, findings]).toEqual([[], []]);
    expect(reasons).toEqual([
      'The action "abroad" was not taken: it leads to another origin.',
      'The action "templated" was not taken: it leads to another origin.',
      'The action "choosing" was not taken: no body could be made, as there is nothing to choose for "id".',
      `The action "moved" redirects to another origin, ${other.origin}.`,
    ]);
  });

  it('makes another copy when the only one is used up, takes what appears later, and deletes last', async () => {
    const states = [];
    const NEXT = { placed: ['pay', 'cancel'], pay: ['refund'] };
    const order = (id) => {
      const actions = (NEXT[states[id]] ?? []).map((rel) => [rel, post(`/orders/${id}/${rel}`)]);
      return page(`/orders/${id}`, { remove: remove(`/orders/${id}`), ...Object.fromEntries(actions) });
    };
    const server = await serve(({ method, url }) => {
      const [, orders, id, rel] = url.pathname.split('/');
      if (method === 'OPTIONS') return undefined;
      if (!orders) return page('/', { create: post('/orders') });
      if (!id) return { status: 201, headers: { location: `/orders/${states.push('placed') - 1}` } };
      if (method === 'DELETE') return DONE;
      if (rel && !NEXT[states[id]]?.includes(rel)) return problem(409, 'Conflict');
      if (rel) states[id] = rel;
      return order(id);
    });
    const { findings, reasons, taken } = await act(server);
    expect([findings, reasons]).toEqual([[], []]);
    expect(taken.map(({ rel }) => rel)).toEqual(['create', 'pay', 'create', 'cancel', 'refund', 'remove']);
  });

  it('tells apart nested collections of one schema, and an embedded copy from its own page', async () => {
    const notes = (url) => list(url, [], { create: post(url) });
    const boat = (links = {}) => page('/boats/1', { notes: { href: '/boats/1/notes' }, ...links });
    const server = await offering(
      { boats: { href: '/boats' }, notes: { href: '/docks/1/notes' } },
      {
        '/boats': list('/boats', [boat({ sell: post('/boats/1/sell') }).body]),
        '/boats/1': boat(),
        '/boats/1/notes': notes('/boats/1/notes'),
        '/docks/1/notes': notes('/docks/1/notes'),
      },
    );
    expect((await act(server)).findings.map(({ url }) => new URL(url).pathname).sort()).toEqual([
      '/boats/1/notes',
      '/boats/1/sell',
      '/docks/1/notes',
    ]);
  });

  it('stops at the limit when each action brings another', async () => {
    let rel = 'a';
    const server = await serve(({ method }) => {
      if (method === 'POST') rel += 'a';
      return page('/', { [rel]: post('/go') });
    });
    expect((await act(server, { limit: 3 })).reasons).toEqual([expect.stringMatching(/"aaaa".*beyond the limit/)]);
    expect(writesTo(server)).toHaveLength(3);
  });

  it('spares the caller until the end, and says what logging out left unchecked', async () => {
    let isIn = true;
    const user = (id) => page(`/users/${id}`, { remove: remove(`/users/${id}`) });
    const table = routes({
      '/': page('/', {
        logout: post('/logout'),
        close: remove('/me'),
        me: { href: '/me' },
        users: { href: '/users' },
        ping: post('/ping'),
      }),
      '/me': user(2),
      '/users': list('/users', [user(1).body, user(2).body]),
      '/users/1': user(1),
      '/users/2': user(2),
      'DELETE /users/1': DONE,
      'POST /ping': DONE,
      'POST /logout': () => ((isIn = false), DONE),
    });
    const server = await serve((request) => (isIn ? table(request) : problem(401, 'Unauthorized')));
    const { findings, reasons } = await act(server, { headers: { cookie: 'session=1' } });
    expect([...new Set(linesOf(server))]).toEqual(['POST /ping', 'DELETE /users/1', 'POST /logout']);
    expect(findings).toEqual([]);
    expect(reasons).toEqual(['The action "close" was not taken: the credentials stopped working after "logout".']);
  });
});

describe('what it sends', () => {
  it('fills a narrowed schema from the payload and linked choices, the same on each run', async () => {
    const body = { $ref: '/order', properties: { amount: { maximum: 5001 } } };
    const ui = { 'lines.sku': { widget: 'select', options: { href: '/goods', value: 'sku' } } };
    const order = object({
      address: { type: 'string' },
      amount: { type: 'integer', minimum: 5000 },
      email: { type: 'string', format: 'email' },
      day: { type: 'string', format: 'date' },
      code: { type: 'string', pattern: '^[A-Z]{2}-\\d{4}$' },
      name: { type: ['string', 'null'], pattern: '^\\p{Lu}\\p{Ll}+$' },
      key: { type: 'string', pattern: '[a-z]', allOf: [{ pattern: '[0-9]' }, { pattern: '[A-Z]' }] },
      lines: { type: 'array', minItems: 2, items: object({ sku: { type: 'string' } }) },
    });
    const open = () =>
      offering(
        { order: post('/orders', { body, ui, payload: { address: 'Quay 1' } }) },
        { '/order': schema(order), '/goods': list('/goods', [{ sku: 'tea' }, { sku: 'mug' }]), 'POST /orders': DONE },
      );
    const [first, second] = [await open(), await open()];
    await act(first);
    await act(second);
    expect(bodiesOf(first)).toEqual([
      {
        address: 'Quay 1',
        amount: 5000,
        email: expect.stringMatching(/^[a-z]+@example\.com$/),
        day: expect.stringMatching(/^2036-\d\d-\d\d$/),
        code: expect.stringMatching(/^[A-Z]{2}-\d{4}$/),
        name: expect.stringMatching(/^[A-Z][a-z]+$/),
        key: expect.stringMatching(/^[A-Z][a-z]+\d/),
        lines: [{ sku: 'tea' }, { sku: 'mug' }],
      },
    ]);
    expect(bodiesOf(second)).toEqual(bodiesOf(first));
  });

  it('sends forms, files, variables, the tag and a fresh idempotency key', async () => {
    const links = {
      form: post('/boats/1/form', {
        content_type: 'application/x-www-form-urlencoded',
        body: object({ size: { type: 'integer' } }),
        idempotency_key: true,
      }),
      upload: post('/boats/1/upload', {
        content_type: 'multipart/form-data',
        body: object({ scan: { type: 'string', format: 'binary' } }),
        ui: { scan: { widget: 'file', options: { accept: 'video/mp4,application/pdf' } } },
        idempotency_key: true,
      }),
      move: post('/boats/1/move/{dock}{?speed,note}', {
        templated: true,
        query: object({ speed: { enum: ['slow'] }, note: { type: 'string' } }, ['speed']),
      }),
    };
    const boat = { ...page('/boats/1', links, { dock: 'north' }), headers: { etag: '"7"' } };
    const server = await offering({ boat: { href: '/boats/1' } }, { '/boats/1': boat });
    await act(server);

    const [form, upload, move] = writesTo(server);
    expect(String(form.body)).toBe('size=1');
    expect(String(upload.body)).toMatch(/filename="sample.pdf"\r\nContent-Type: application\/pdf\r\n\r\n%PDF/);
    expect(move.url.pathname + move.url.search).toBe('/boats/1/move/north?speed=slow');
    expect([form, upload, move].map(({ headers }) => headers['if-match'])).toEqual(['"7"', '"7"', '"7"']);
    const keys = [form, upload, move].map(({ headers }) => headers['idempotency-key']);
    expect([keys.map(Boolean), keys[0] === keys[1]]).toEqual([[true, true, false], false]);
  });

  it.each([
    [object({ size: { type: 'integer', minimum: 2, maximum: 1 } }), 'no body could be made'],
    [object({ text: { type: 'string', minLength: 1e9 } }), 'too long'],
    [object({ all: { type: 'array', minItems: 1e9 } }), 'too large'],
    [object({ next: { $ref: '#' } }), 'too large'],
  ])('sends nothing for %j', async (body, why) => {
    const server = await offering({ go: post('/go', { body }) });
    expect(await act(server)).toMatchObject({ findings: [], reasons: [expect.stringContaining(why)] });
    expect(writesTo(server)).toEqual([]);
  });
});

describe('what it makes of the answer', () => {
  const answering = (status) =>
    offering(
      { go: post('/go', { body: object({ name: { type: 'string' } }) }) },
      { 'POST /go': problem(status, 'No', { detail: 'Not today' }) },
    );

  it.each([401, 403, 404, 405, 409, 415, 500, 503])('takes %i for a finding', async (status) => {
    expect(refusals(await act(await answering(status)))).toEqual([
      `refused-action offers "go", but POST answers ${status}: Not today.`,
    ]);
  });

  it.each([400, 412, 422, 428, 429])('lists %i as unchecked', async (status) => {
    const reasons = [`The action "go" answers ${status}: Not today.`];
    expect(await act(await answering(status))).toMatchObject({ findings: [], reasons });
  });

  it('tries another value after a duplicate', async () => {
    const link = post('/go', { body: object({ name: { type: 'string' } }), payload: { name: 'taken' } });
    const go = ({ body }) => (String(body).includes('taken') ? problem(409, 'Conflict') : DONE);
    const server = await offering({ go: link }, { 'POST /go': go });
    expect(await act(server)).toMatchObject({ findings: [], reasons: [], taken: [{ rel: 'go', status: 204 }] });
  });

  it('turns to an example after a 400, and allows that it may be taken', async () => {
    const link = post('/go', { body: object({ iban: { type: 'string', examples: ['GB82'] } }) });
    const go = ({ body }) => (String(body).includes('GB82') ? problem(409, 'Conflict') : problem(400, 'Bad'));
    expect(await act(await offering({ go: link }, { 'POST /go': go }))).toMatchObject({
      findings: [],
      reasons: ['The action "go" answers 409: Conflict. An example from the schema may be in use already.'],
    });
  });

  it('does not blame the API for refusing a key or a password that was made up', async () => {
    const server = await offering(
      {
        assign: post('/assign', { body: object({ userId: { type: 'integer' } }) }),
        login: post('/login', { body: object({ password: { type: 'string' } }) }),
      },
      { 'POST /login': problem(401, 'Unauthorized') },
    );
    expect(await act(server)).toMatchObject({
      findings: [],
      reasons: [
        'The action "assign" answers 404: Not Found. The value of "userId" was made up.',
        'The action "login" answers 401: Unauthorized. The value of "password" was made up.',
      ],
    });
  });

  it('checks it against its schema, of which _withheld is no part', async () => {
    const boat = (id) => ({ body: { $schema: '/boat', id, _withheld: { sell: { reason: 'Sold.' } } } });
    const server = await offering(
      { good: post('/good'), bad: post('/bad') },
      {
        '/boat': schema({ ...object({ id: { type: 'integer' } }), additionalProperties: false }),
        'POST /good': boat(1),
        'POST /bad': boat('one'),
      },
    );
    expect((await act(server)).findings).toMatchObject([{ kind: 'invalid-document', url: `${server.origin}/bad` }]);
  });
});

describe('the built package', () => {
  it('says that --act changes data, and prints what the API says as text', async () => {
    const server = await offering(
      { good: post('/good', { body: object({ name: { type: 'string' } }) }), bad: post('/bad') },
      { 'POST /good': DONE, 'POST /bad': problem(403, 'No', { detail: '\x1b[2J\nNo.' }) },
    );
    const { status, stdout, stderr } = await halyard('check', server.origin, '--act');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^--act changes data/)]);
    expect(stdout).toContain('offers "bad", but POST answers 403: \\u001b[2J No.\n');
    expect(stdout).toContain('Took 1 action: good.\n');
    expect((await halyard('check', '--help')).stdout).toMatch(/--act .*CHANGES AND DELETES DATA/);
  });

  it('acts in a CommonJS jest project', () => {
    const folder = scratchFolder();
    const root = { _links: { go: post('/', { body: object({ name: { type: 'string' } }) }) } };
    const test = `
      const { checkApi } = require(${JSON.stringify(resolve('dist/cjs/cli/testing.js'))});
      it('acts', async () => {
        const server = require('node:http').createServer((_, response) =>
          response.setHeader('content-type', 'application/json').end(${JSON.stringify(JSON.stringify(root))}));
        await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
        const report = await checkApi('http://127.0.0.1:' + server.address().port, { act: true })
          .finally(() => server.close());
        expect(report.taken).toMatchObject([{ rel: 'go' }]);
      }, 30000);`;
    writeFileSync(join(folder, 'act.test.js'), test);
    const config = JSON.stringify({ rootDir: folder, transform: {} });
    const jest = spawnSync(process.execPath, ['node_modules/jest/bin/jest.js', '--config', config], {
      encoding: 'utf8',
    });
    expect(jest).toMatchObject({ status: 0, stderr: expect.stringContaining('1 passed') });
  });
});
