import { checkApi } from 'nestjs-halyard/testing';
import { halyard, scratchFolder } from '../support/command.js';
import { boat, boats, root, schema, serveHarbour, type Routes } from '../support/faulty-server.js';
import { doubling, EXPONENTIAL, named, NEAR_MISS, nested } from '../support/hostile-schemas.js';

const SLOW = 60_000;
const raw = (body: string) => ({ headers: { 'content-type': 'application/json' }, body });
const DEEP = raw(nested('{"_embedded":{"item":', 20_000, '}}'));

async function check(faults: Routes, ...flags: string[]) {
  const { origin } = await serveHarbour(faults);
  const { status, stdout } = await halyard('check', origin, '--json', '--timeout', '1', ...flags);
  const { findings, unchecked } = JSON.parse(stdout);
  const lines = unchecked.map(({ url, message }) => `${url} ${message}`.replaceAll(origin, ''));
  return { status, findings, unchecked: lines.join('\n') };
}

const boatWith = (rules, name): Routes => ({
  '/schemas/boat': schema(named(rules)),
  '/boats': boats([]),
  '/': root({ boat: { href: '/boats/1' } }),
  '/boats/1': { body: boat(1, { name }) },
});
const TOO_LONG = '/boats/1 The schema /schemas/boat takes too long to apply.';

describe('check lists as unchecked', () => {
  const list = Array.from({ length: 200_000 }, (_, id) => ({ id }));
  const wide = { properties: { ...Array.from({ length: 200_000 }, () => ({ minLength: 1 })) } };
  it.each([
    ['a pattern', boatWith({ pattern: EXPONENTIAL }, NEAR_MISS), TOO_LONG],
    ['a pattern for names', boatWith({ patternProperties: { [EXPONENTIAL]: false } }, { [NEAR_MISS]: 1 }), TOO_LONG],
    ['doubling $refs', boatWith(doubling('allOf'), 'Tern'), TOO_LONG],
    ['doubling errors', boatWith(doubling('anyOf'), 5), TOO_LONG],
    ['uniqueItems on a long list', boatWith({ uniqueItems: true }, list), TOO_LONG],
    ['a huge schema', boatWith({ allOf: [wide] }, 'Tern'), '/schemas/boat The schema takes more than 1 s to compile.'],
    ['a huge pattern', boatWith({ pattern: '\\p{L}'.repeat(200_000) }, 'a'), 'Unicode property escapes'],
    ['a deep document', { '/boats/1': DEEP }, '/boats/1 The link is nested more than 128 deep.'],
    ['a deep schema', { '/schemas/boat': raw(nested('{"not":', 20_000, '}')) }, 'The schema is nested more than 128'],
    ['a million objects', { '/boats/1': raw(`[${'{},'.repeat(1_000_000)}{}]`) }, 'holds more than 500000 objects'],
  ])(
    '%s',
    async (_, faults, line) => {
      expect(await check(faults)).toEqual({ status: 0, findings: [], unchecked: expect.stringContaining(line) });
    },
    SLOW,
  );

  it(
    'the rest of a page whose items each have a slow schema, and goes on to the next page',
    async () => {
      const items = Array.from({ length: 500 }, (_, id) => ({ $schema: `/schemas/slow?${id}`, name: NEAR_MISS }));
      const { unchecked, findings } = await check({
        '/': root({ boat: { href: '/boats/1' } }),
        '/boats': boats(items),
        '/boats/1': { body: boat('one', {}, { self: { href: '/boats/1' }, update: [] }) },
        '/schemas/slow': schema(named({ pattern: EXPONENTIAL })),
      });
      expect(unchecked).toContain('/boats The rest of the page takes too long to check.');
      expect(findings).toMatchObject([{ kind: 'invalid-document', message: expect.stringContaining('#/id') }]);
    },
    SLOW,
  );

  it(
    'the same in checkApi, where brackets in a text are no nesting',
    async () => {
      const { origin } = await serveHarbour(boatWith({ pattern: EXPONENTIAL }, `${NEAR_MISS}"${'['.repeat(500)}`));
      const { unchecked } = await checkApi(origin, { timeout: 1000 });
      expect(unchecked).toMatchObject([{ message: expect.stringContaining('takes too long to apply') }]);
    },
    SLOW,
  );
});

describe('check --act leaves an action whose body takes too long to make', () => {
  it(
    'and stops at the limit where there are thousands for which none can be made',
    async () => {
      const action = { href: '/boats/1', method: 'PUT', body: named({ enum: [1], type: 'string' }) };
      const links = Object.fromEntries(Array.from({ length: 6000 }, (_, index) => [`a${index}`, action]));
      const { origin } = await serveHarbour({ '/': root(links) });
      const { unchecked } = await checkApi(origin, { act: true, limit: 2 });
      expect(unchecked.map(({ message }) => message)).toEqual(
        expect.arrayContaining([
          'The action "a4000" was not taken: it is beyond the limit.',
          "Actions past a page's first 5000 are not taken.",
        ]),
      );
    },
    SLOW,
  );

  it.each([
    ['a pattern', { pattern: EXPONENTIAL }],
    ['doubling $refs', doubling('allOf')],
    ['references that fan out', { $ref: '#/$defs/0', $defs: fanningOut() }],
  ])(
    'for %s',
    async (_, rules) => {
      const faults = { ...boatWith({}, NEAR_MISS), '/schemas/boat-update': schema(named(rules)) };
      const unchecked = expect.stringContaining('The action "update" was not taken: ');
      expect(await check(faults, '--act')).toEqual({ status: 0, findings: [], unchecked });
    },
    SLOW,
  );
});

/** Few levels, so that no limit on depth is met. */
function fanningOut() {
  const level = (_, at: number) => ({ allOf: Array(50).fill({ $ref: `#/$defs/${at + 1}` }) });
  return { ...Array.from({ length: 8 }, level), 8: {} };
}

describe('on a served snapshot', () => {
  const served = async (reply) =>
    (await serveHarbour({ '/': root({ 'service-meta': { href: '/snapshot' } }), '/snapshot': reply })).origin;
  const snapshot = (schemas: Record<string, object>) => {
    const entries = Object.entries(schemas).map(([name, schema]) => [name, { direction: 'input', schema }]);
    return served({
      body: { format: 1, version: '1.0.0', schemas: Object.fromEntries(entries), rels: {}, contexts: {} },
    });
  };

  it.each([
    ['a pattern', { pattern: EXPONENTIAL }],
    ['doubling $refs', doubling('anyOf', { type: 'number' })],
  ])(
    'diff cannot judge %s, and judges the other schemas',
    async (_, slow) => {
      const before = await snapshot({ slow: { const: NEAR_MISS }, plain: { type: 'string' } });
      const after = await snapshot({ slow, plain: { type: 'string', maxLength: 3 } });
      const { stdout } = await halyard('diff', before, after, '--json', '--timeout', '1');
      expect(JSON.parse(stdout).changes).toMatchObject([
        { subject: 'input plain', effect: 'breaking' },
        { subject: 'input slow', effect: 'unjudged' },
      ]);
    },
    SLOW,
  );

  it(
    'diff gives up on very many slow schemas',
    async () => {
      const many = (schema: object) => snapshot({ ...Array(500).fill(schema) });
      const [before, after] = [await many({ const: NEAR_MISS }), await many({ pattern: EXPONENTIAL })];
      expect(await halyard('diff', before, after, '--timeout', '1')).toEqual({
        status: 2,
        stdout: '',
        stderr: 'halyard: Comparing the two versions takes more than 5 s\n',
      });
    },
    SLOW,
  );

  it.each([
    ['is nested more than 128 deep', () => served(DEEP)],
    ['has more than 20000 schemas', () => snapshot({ ...Array(20_001).fill({}) })],
  ])(
    'freeze refuses one that %s',
    async (why, serve) => {
      const outcome = await halyard('freeze', await serve(), scratchFolder());
      expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining(why) });
    },
    SLOW,
  );
});
