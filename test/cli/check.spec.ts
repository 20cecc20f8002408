import { once } from 'node:events';
import { createServer } from 'node:http';
import { checkApi } from 'nestjs-halyard/testing';
import {
  BOAT,
  boat,
  boats,
  harbour,
  options,
  root,
  schema,
  serveHarbour,
  takes,
  type Routes,
} from '../support/faulty-server.js';
import { weather } from '../support/plain-json.js';
import { LIBRARIAN, library } from '../support/plain-library.js';
import { problem, redirect, serve } from '../support/plain-server.js';

async function check(faults?: Routes, settings?) {
  const { origin, received } = await serveHarbour(faults);
  const report = await checkApi(origin, settings);
  const line = ({ url, message }) => `${url} ${message}`.replaceAll(origin, '');
  return {
    report,
    received,
    findings: report.findings.map((finding) => `${finding.kind} ${line(finding)}`),
    unchecked: report.unchecked.map(line),
  };
}

const linked = (link, more: Routes = {}): Routes => ({ '/': root({ extra: link }), ...more });
const json = (body, headers = {}) => ({ headers: { 'content-type': 'application/json', ...headers }, body });
const CREDENTIALS = { headers: { 'x-api-key': 'secret' } };

describe('a sound API', () => {
  it('has no findings, and sees each safe request once', async () => {
    const { report, received } = await check();
    expect(report).toMatchObject({ pages: 3, documents: 4, schemas: 4, actions: 1, findings: [], unchecked: [] });
    const requests = received.map(({ method, url }) => `${method} ${url.pathname}`);
    expect(requests.filter((request) => !request.startsWith('GET'))).toEqual(['OPTIONS /boats/1']);
    expect(new Set(requests).size).toBe(requests.length);
  });

  it.each([{}, { authorization: LIBRARIAN }])('has no dead link or broken schema, for %j', async (headers) => {
    const report = await checkApi((await serve(library())).origin, { headers });
    expect(report.findings.filter(({ kind }) => kind !== 'uncached-schema')).toEqual([]);
    expect(report.documents).toBeGreaterThan(12);
  });
});

describe('plain JSON with a Link header', () => {
  it('is followed and validated, through a draft-07 schema in two files', async () => {
    const { origin } = await serve(weather);
    expect(await checkApi(origin)).toMatchObject({ pages: 3, documents: 1, schemas: 2 });
    expect((await checkApi(`${origin}/broken`)).findings).toContainEqual(
      expect.objectContaining({ kind: 'invalid-document', message: expect.stringContaining('#/knots must be number') }),
    );
  });
});

describe('a finding', () => {
  it.each<[string, Routes]>([
    ['dead-link /gone The link "extra" in / answers 404.', linked({ href: '/gone' })],
    ['dead-link /gone The link "extra" in / answers 404.', linked([{ href: '/boats' }, { href: 'gone#part' }])],
    ['dead-link /boats/1 The link "self" in /boats answers 500.', { '/boats/1': problem(500, 'Oops') }],
    ['dead-link /loop', linked({ href: '/loop' }, { '/loop': redirect(302, '/loop') })],
    ['dead-link /find The link', linked({ href: '/find{?q}', templated: true }, { '/find': problem(500, 'Oops') })],
    ['dead-link http://[ The link "extra" in / is malformed.', linked({ href: 'http://[' })],
    ['dead-link /crew', linked({ href: '/boats', ui: { crew: { widget: 'select', options: { href: '/crew' } } } })],
    [
      'invalid-document /boats/1 It breaks /schemas/boat: #/name must be string.',
      { '/boats/1': { body: boat(1, { name: 7 }) } },
    ],
    [
      'invalid-document /boats#/_embedded/item/0/_embedded/tender It breaks /schemas/boat: #/name must be string.',
      { '/boats': boats([boat(1, { _embedded: { tender: boat(1, { name: null }) } })]) },
    ],
    ['invalid-document /boats/1 It is not the JSON that it claims to be', { '/boats/1': json('{"id":') }],
    ['invalid-document / "extra" in its _links is not a link.', linked(null)],
    ['invalid-document / "extra" in its _links is not a link.', linked({ href: '/', method: 7 })],
    ['invalid-document / Its $schema is not a URL.', { '/': root({}, { $schema: 7 }) }],
    ['invalid-document / It breaks', { '/schemas/root': schema({ $async: true, required: ['title'] }) }],
    ['broken-schema /schemas/boat The schema answers 404.', { '/schemas/boat': undefined }],
    ['broken-schema /schemas/boat-update The schema answers 404.', { '/schemas/boat-update': undefined }],
    ['broken-schema /schemas/crew The schema answers 404.', linked({ href: '/boats', describedby: '/schemas/crew' })],
    ['broken-schema /schemas/part The schema answers 404.', { '/schemas/boat': schema({ $ref: 'part' }) }],
    ['broken-schema /schemas/boat The schema is not JSON', { '/schemas/boat': schema('<html>') }],
    [
      'broken-schema /schemas/boat The schema is not a valid schema: #/type',
      { '/schemas/boat': schema({ type: 'text' }) },
    ],
    ['broken-schema /schemas/boat The schema does not compile', { '/schemas/boat': schema({ pattern: '(' }) }],
    ['broken-schema /schemas/boat The schema does not compile', { '/schemas/boat': schema({ $ref: '#/$defs/none' }) }],
    [
      'broken-schema /schemas/boat The schema cannot be applied',
      { '/schemas/boat': schema({ allOf: [{ $ref: '#' }] }) },
    ],
    ['broken-schema / The query of "extra" is not a valid schema', linked({ href: '/boats', query: { required: 1 } })],
    ['uncached-schema /schemas/boat The schema is served with no lifetime', { '/schemas/boat': schema(BOAT, {}) }],
    [
      'uncached-schema /schemas/boat The schema is served with Cache-Control: no-store.',
      { '/schemas/boat': schema(BOAT, { 'cache-control': 'no-store', etag: '"1"' }) },
    ],
    [
      'contradicted-action /boats/1 /boats offers "update" as PUT, but OPTIONS allows only GET, PATCH.',
      { 'OPTIONS /boats/1': options('GET, PATCH') },
    ],
    ['but OPTIONS does not offer that method.', { 'OPTIONS /boats/1': options('GET, PUT', { get: {} }) }],
    [
      'but OPTIONS does not offer that method.',
      { 'OPTIONS /': options('GET', { get: {} }), 'OPTIONS /boats/1': options('PUT', {}) },
    ],
    ['where OPTIONS has /schemas/boat.', { 'OPTIONS /boats/1': options('PUT', { put: takes('/schemas/boat') }) }],
    ["does not list its body's type", { 'OPTIONS /boats/1': options('PUT', { put: takes({}, 'text/csv') }) }],
    [
      'contradicted-action /sink / offers "extra" as POST, but OPTIONS finds no',
      linked({ href: '/sink', method: 'POST' }),
    ],
  ])('%s', async (expected, faults) => {
    expect((await check(faults)).findings).toEqual([expect.stringContaining(expected)]);
  });

  it('is made of a link that refuses the credentials that it was shown to', async () => {
    const { findings } = await check({ '/boats': problem(403, 'Forbidden') }, CREDENTIALS);
    expect(findings).toEqual(['dead-link /boats The link "boats" in / answers 403.']);
  });

  it('is made of a link that never answers', async () => {
    const { findings } = await check({ '/boats': () => new Promise(() => {}) }, { timeout: 2000 });
    expect(findings).toEqual(['dead-link /boats The link "boats" in / gives no answer within 2 s.']);
  });

  it('is told once for a thousand items', async () => {
    const { report } = await check({ '/boats': boats(Array(1000).fill(boat(1, { name: 7 }))) });
    expect(report.findings.map(({ others }) => others.length)).toEqual([999]);
  });
});

describe('no finding, but a remark', () => {
  const search = { href: '/find{?q}', templated: true };

  it.each<[string, Routes]>([
    ['/boats The link answers 401 without credentials.', { '/boats': problem(401, 'Unauthorized') }],
    ['/boats The link answers 429', { '/boats': problem(429, 'Slow down') }],
    ['/schemas/boat The schema answers 403 without credentials.', { '/schemas/boat': problem(403, 'Forbidden') }],
    ['/boats/{id} The link needs values', linked({ href: '/boats/{id}', templated: true })],
    ['/find{?q} The link needs values', linked({ ...search, query: { required: ['q'] } })],
    ['/find The link needs values', linked(search, { '/find': problem(400, 'Bad Request') })],
    ['mailto:a@b.example The link leads to another origin.', linked({ href: 'mailto:a@b.example' })],
    ['/boats/1 The document names no schema.', { '/boats/1': json({ id: 1 }) }],
    [
      '/help The schema is not JSON.',
      { '/boats/1': json({}, { link: '</help>; rel=describedby' }), '/help': { body: 'Hi' } },
    ],
    ['is in a dialect', { '/schemas/boat': schema({ $schema: 'http://json-schema.org/draft-04/schema#' }) }],
    ['does not answer OPTIONS', { 'OPTIONS /boats/1': undefined }],
    ['does not answer OPTIONS', { '/': root({ boats: { href: '/in', method: 'POST' } }), 'OPTIONS /': undefined }],
    ['answers 204, and names no methods', { 'OPTIONS /boats/1': { status: 204 } }],
    ['answers 501, and names no methods', { 'OPTIONS /boats/1': { status: 501 } }],
    ['is larger than 32 MB', { '/boats/1': () => json(Buffer.alloc(33 * 2 ** 20, ' ')) }],
  ])('%s', async (expected, faults) => {
    expect(await check(faults)).toMatchObject({ findings: [], unchecked: [expect.stringContaining(expected)] });
  });
});

describe('neither', () => {
  const description = json({ $schema: '/nowhere', _links: { example: { href: '/nowhere' } } });

  it.each<[string, Routes]>([
    [
      'two actions with one method',
      { '/boats/1': { body: boat(1, {}, { rename: { href: '', method: 'PUT', body: { $ref: '/schemas/boat' } } }) } },
    ],
    [
      'descriptions',
      {
        '/': root({ 'service-desc': { href: '/a' }, 'service-meta': { href: '/b' } }),
        '/a': description,
        '/b': description,
      },
    ],
    ['curies', { '/': root({ curies: [{ name: 'x', href: '/rels/{rel}', templated: true }] }) }],
    ['an empty body from OPTIONS, where none has more', { 'OPTIONS /boats/1': options('PUT', {}) }],
    ['a redirect', linked({ href: '/old' }, { '/old': redirect(301, '/boats') })],
    ['an empty answer', linked({ href: '/ping' }, { '/ping': { ...json(undefined), status: 204 } })],
    ['a closed schema of the data alone', { '/schemas/boat': schema({ ...BOAT, additionalProperties: false }) }],
    ['unknown keywords and formats', { '/schemas/boat': schema({ 'x-table': 'boats', format: 'boat' }) }],
    ['an ETag alone', { '/schemas/boat': schema(BOAT, { etag: '"1"' }) }],
    ['a schema that is true', { '/schemas/boat': schema('true') }],
    [
      'a fragment',
      { '/': root({}, { $schema: '/all#/$defs/root' }), '/all': schema({ type: 'null', $defs: { root: {} } }) },
    ],
    [
      'two schemas with one $id',
      { '/schemas/boat': schema({ $id: 'urn:x:it' }), '/schemas/root': schema({ $id: 'urn:x:it', type: 'object' }) },
    ],
    ['an inline schema with its own $defs', linked({ href: '/boats', query: { $ref: '#/$defs/q', $defs: { q: {} } } })],
  ])('for %s', async (_, faults) => expect(await check(faults)).toMatchObject({ findings: [], unchecked: [] }));

  it('for a stream without end', async () => {
    const server = createServer((request, response) => {
      if (request.url !== '/')
        return void response.writeHead(200, { 'content-type': 'text/event-stream' }).write(':\n');
      response.writeHead(200, { 'content-type': 'application/json' }).end('{"_links":{"news":{"href":"/news"}}}');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const report = await checkApi(`http://127.0.0.1:${(server.address() as any).port}`);
    server.close().closeAllConnections();
    expect(report).toMatchObject({ pages: 2, findings: [] });
  });
});

describe('another origin', () => {
  it('gets no request, by link, action, schema or redirect', async () => {
    const other = await serveHarbour();
    const away = `${other.origin}/boats/1`;
    const links = { a: { href: away, describedby: `${other.origin}/schemas/boat` }, b: { href: away, method: 'PUT' } };
    const faults = { '/': root({ ...links, c: { href: '/moved' } }), '/moved': redirect(302, away) };
    const { findings, unchecked } = await check(faults, CREDENTIALS);
    expect([findings, other.received, unchecked.length]).toEqual([[], [], 3]);
  });

  it('serves schemas when it is named, and sees no credentials', async () => {
    const other = await serve(() => schema({ required: ['title'] }));
    const faults = { '/': root({}, { $schema: `${other.origin}/shared` }) };
    const { findings, received } = await check(faults, { ...CREDENTIALS, schemaOrigins: [other.origin] });
    expect(findings).toEqual([expect.stringContaining("must have required property 'title'")]);
    expect(other.received.map(({ headers }) => headers['x-api-key'])).toEqual([undefined]);
    expect(received.every(({ headers }) => headers['x-api-key'] === 'secret')).toBe(true);
  });

  it.each(['', '/proxy'])("is this one, if it is the API's public URL with the path %j", async (prefix) => {
    const production = await serveHarbour();
    const base = production.origin + prefix;
    const _links = { self: { href: `${prefix}/` }, gone: { href: `${base}/gone` }, lost: { href: `${prefix}/lost` } };
    const { findings, report } = await check({ '/': { body: { $schema: `${base}/schemas/root`, _links } } });
    expect(findings).toEqual([expect.stringContaining('dead-link /gone'), expect.stringContaining('dead-link /lost')]);
    expect([report.documents, production.received]).toEqual([1, []]);
  });
});

it('spends its page limit on every kind of link, not on one endless collection', async () => {
  const page = ({ url }) => {
    const number = Number(url.searchParams.get('page'));
    const items = Array.from({ length: 50 }, (_, index) => boat(number * 50 + index));
    return boats(items, { next: { href: `/boats?page=${number + 1}` } });
  };
  const step = (rel, href) => ({ body: { $schema: '/schemas/root', _links: { [rel]: { href } } } });
  const others = harbour({
    ...linked({ href: '/a' }),
    '/boats': page,
    '/a': step('b', '/b'),
    '/b': step('c', '/gone'),
  });
  const { origin, received } = await serve((request) => {
    const id = /^\/boats\/(\d+)/.exec(request.url.pathname)?.[1];
    return id ? { headers: { allow: 'GET, PUT' }, body: boat(Number(id)) } : others(request);
  });

  const report = await checkApi(origin, { limit: 10 });

  expect(report.findings.map(({ url }) => url)).toEqual([`${origin}/gone`]);
  expect(received.filter(({ url }) => !url.pathname.startsWith('/schemas'))).toHaveLength(20);
  expect(report.unchecked.map(({ message }) => message)).toContain('The link is beyond the page limit.');
});

it.each<[string, Routes]>([
  ['answers 401. Send credentials', { '/': problem(401, 'Unauthorized') }],
  ['answers 404. Is the API', { '/': undefined }],
  ['answers with text/html, not JSON', { '/': { headers: { 'content-type': 'text/html' }, body: '<p>' } }],
  ['has no links and names no schema', { '/': json({ hello: 'world' }) }],
])('does not pass an API whose root %s', (message, faults) => expect(check(faults)).rejects.toThrow(message));
