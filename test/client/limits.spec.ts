import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createClient, ProblemError } from 'nestjs-halyard/client';
import { boat, boats, root, schema, serveHarbour, type Routes } from '../support/faulty-server.js';
import { doubling, EXPONENTIAL, named, NEAR_MISS, nested } from '../support/hostile-schemas.js';

const SLOW = 60_000;
const raw = (body: string, headers = {}) => ({ headers: { 'content-type': 'application/json', ...headers }, body });

async function open(faults: Routes, settings = {}) {
  const { origin, received } = await serveHarbour({ 'PUT /boats/1': { status: 204 }, ...faults });
  const reasons: string[] = [];
  const told = { onUnchecked: (reason: string) => reasons.push(reason) };
  return { client: createClient(origin, settings), received, reasons, told };
}

async function validate(rules, name) {
  const { client, reasons, told } = await open({ '/schemas/boat-update': schema(named(rules)) });
  const violations = await (await client.get('/boats/1')).validate('update', { name }, told);
  return { rules: violations.map(({ rule }) => rule), reasons };
}

describe('a pattern on which JavaScript would backtrack for ever', () => {
  const closed = { patternProperties: { [EXPONENTIAL]: {} }, additionalProperties: false };
  it.each([
    ['pattern', { pattern: EXPONENTIAL }, NEAR_MISS, 'aaa'],
    ['pattern', { pattern: 'a*a*a*a*b' }, 'a'.repeat(10_000), 'aab'],
    ['propertyNames', { propertyNames: { pattern: EXPONENTIAL } }, { [NEAR_MISS]: 1 }, { aaa: 1 }],
    ['additionalProperties', closed, { [NEAR_MISS]: 1 }, { aaa: 1 }],
  ])('is checked all the same, as %s', async (rule, rules, bad, good) => {
    expect(await validate(rules, bad)).toEqual({ rules: [rule], reasons: [] });
    expect(await validate(rules, good)).toEqual({ rules: [], reasons: [] });
  });
});

describe('a body that cannot be checked within the limits', () => {
  it.each([
    ['doubling allOf', doubling('allOf'), 'Tern'],
    ['doubling anyOf that fails', doubling('anyOf'), 5],
    ['a $ref to itself', { $ref: '#/$defs/a', $defs: { a: { $ref: '#/$defs/a' } } }, 'Tern'],
    ['uniqueItems on a long list', { uniqueItems: true }, Array.from({ length: 100_000 }, (_, id) => ({ id }))],
    ['a huge value', { type: 'number' }, 'a'.repeat(6_000_000)],
    ['nested lookaheads', { pattern: '(?=.*(?=.*(?=.*(?=.*b))))' }, 'a'.repeat(5000)],
    ['nothing, repeated', { pattern: '(?:(?:){999999}){999999}' }, 'a'],
    ['a backreference below not', { not: { pattern: '^(a+)+\\1$' } }, NEAR_MISS],
    ['a huge pattern', { pattern: '\\p{L}'.repeat(200_000) }, 'a'],
    ['a backreference', { pattern: '^(a+)+\\1$' }, NEAR_MISS],
    ["the validator's own url format", { not: { format: 'url' } }, `http://${NEAR_MISS}`],
  ])(
    'has no violations, and the caller is told: %s',
    async (_, rules, name) => {
      expect(await validate(rules, name)).toEqual({ rules: [], reasons: [expect.any(String)] });
    },
    SLOW,
  );

  it(
    'is still sent, and leaves RegExp as it was',
    async () => {
      const Native = RegExp;
      const { client, received } = await open({ '/schemas/boat-update': schema(named(doubling('oneOf'))) });
      await (await client.get('/boats/1')).submit('update', { name: 'Tern' });
      expect(String(received.at(-1).body)).toBe('{"name":"Tern"}');
      expect(RegExp).toBe(Native);
    },
    SLOW,
  );
});

describe('under validateResponses', () => {
  it.each([
    ['doubling $refs', { '/schemas/boat': schema(named(doubling('allOf'))) }],
    ['20,000 levels', { '/boats/1': raw(`{"$schema":"/schemas/boat","name":"Tern","a":${nested('[', 20_000, ']')}}`) }],
  ])(
    'a document with %s is given, and the caller is told',
    async (_, faults) => {
      const { client, reasons, told } = await open(faults, { validateResponses: true });
      expect((await client.get('/boats/1', told)).data.name).toBe('Tern');
      expect(reasons).toHaveLength(1);
    },
    SLOW,
  );
});

describe('a response that never ends', () => {
  const chunk = Buffer.alloc(2 ** 20, ' ');
  const server = createServer(({ url }, response) => {
    response.writeHead(url === '/problem' ? 500 : 200, { 'content-type': 'application/json' });
    if (url === '/trickle') return void response.write(' ');
    response.on('drain', () => response.write(chunk)).write(chunk);
  });
  const client = () => createClient(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => server.close().closeAllConnections());

  it('is given up as a document', () => expect(client().root()).rejects.toThrow('sends more than 100 MB'), SLOW);
  it('is given up as a schema', () => expect(client().schema('/')).rejects.toThrow('is not a JSON Schema'), SLOW);
  it('is a problem by its status', () => expect(client().get('/problem')).rejects.toThrow(ProblemError), SLOW);
  it('ends with the signal when it trickles', async () => {
    const signal = AbortSignal.timeout(100);
    await expect(client().get('/trickle', { signal })).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});

describe('hostile links', () => {
  it(
    'end a walk through pages that stay empty, but not one that finds items now and then',
    async () => {
      const { client } = await open({
        '/boats': ({ url }) => {
          const page = Number(url.searchParams.get('page'));
          return boats(page === 600 ? [boat(1)] : [], { next: { href: `/boats?page=${page + 1}` } });
        },
      });
      const items = (await client.get('/boats')).items();
      expect((await items.next()).value).toMatchObject({ data: { id: 1 } });
      await expect(items.next()).rejects.toThrow('stay empty');
    },
    SLOW,
  );

  it.each([
    ['open brackets', '<'.repeat(1_000_000)],
    ['open quotes', '<>\\"'.repeat(250_000)],
    ['one rel over and over', `<a>; rel="${'a '.repeat(500_000)}"`],
  ])(
    'in a Link header of %s leave the others readable',
    async (_, junk) => {
      const fetch = async () => Response.json([], { headers: { link: `</boats>; rel=boats, ${junk}` } });
      expect((await createClient('http://127.0.0.1/', { fetch }).root()).link('boats')).toEqual({ href: '/boats' });
    },
    SLOW,
  );

  it(
    'in a template are expanded',
    async () => {
      const href = `/${'{'.repeat(200_000)}${'{?a}'.repeat(50_000)}`;
      const { client } = await open({ '/': root({ odd: { href, templated: true } }) });
      expect(new URL((await client.root()).href('odd', {})).pathname).toBe(`/${'%7B'.repeat(200_000)}`);
    },
    SLOW,
  );
});
