import { schemaChanges } from './schema-changes.js';

const string = { type: 'string' };
const integer = { type: 'integer' };
const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
const closed = (properties, more = {}) => object(properties, { additionalProperties: false, ...more });
const pet = (kind, properties = {}) => object({ kind: { const: kind }, ...properties }, { required: ['kind'] });
const tree = (name, label) => ({
  $ref: `#/$defs/${name}`,
  $defs: { [name]: object({ children: { type: 'array', items: { $ref: `#/$defs/${name}` } }, label }) },
});

const lines = (before, after, direction) =>
  schemaChanges('x', before, after, direction).map(({ effect, message }) => `${effect}: ${message}`);

// The second schema of each row accepts less than the first.
describe.each<[string, any, any]>([
  ['type went from string or null to string', { type: ['string', 'null'] }, string],
  ['type went from string or null to string', { anyOf: [string, { type: 'null' }] }, string],
  ['type went from number to integer', { type: 'number' }, integer],
  ['type went from any to string', {}, string],
  ['lost the values "b",3', { enum: ['a', 'b', 3] }, { const: 'a' }],
  ['lost the value false', { type: 'boolean' }, { const: true }],
  ['enum went from none to ["a"]', string, { enum: ['a'] }],
  ['maxLength went from 80 to 40', { ...string, maxLength: 80 }, { ...string, maxLength: 40 }],
  ['minLength went from none to 1', string, { allOf: [string, { minLength: 1 }] }],
  ['minimum went from 0 to 0 (exclusive)', { type: 'number', minimum: 0 }, { type: 'number', exclusiveMinimum: 0 }],
  ['maximum went from none to 9', integer, { ...integer, maximum: 9 }],
  ['multipleOf went from 2 to 6', { ...integer, multipleOf: 2 }, { ...integer, multipleOf: 6 }],
  ['pattern went from none to "^a"', string, { ...string, pattern: '^a' }],
  ['format went from none to "email"', string, { ...string, format: 'email' }],
  ['uniqueItems went from none to true', { type: 'array' }, { type: 'array', uniqueItems: true }],
  ['[]: type went from any to string', { type: 'array' }, { type: 'array', items: string }],
  ['[0]: type went from any to string', { type: 'array' }, { type: 'array', prefixItems: [string] }],
  ['a: is now required', object({ a: string }), object({ a: string }, { required: ['a'] })],
  ['no longer allows undeclared members', object({ a: string }), closed({ a: string })],
  ['*: type went from any to string', { type: 'object' }, { type: 'object', additionalProperties: string }],
  ['label: maxLength went from none to 5', tree('node', string), tree('branch', { ...string, maxLength: 5 })],
  ['lost the alternative with kind = "dog"', { oneOf: [pet('cat'), pet('dog')] }, { oneOf: [pet('cat')] }],
  [
    'lives: maximum went from none to 9',
    { oneOf: [pet('cat', { lives: integer }), pet('dog')] },
    { oneOf: [pet('dog'), pet('cat', { lives: { ...integer, maximum: 9 } })] },
  ],
])('%s', (message, loose, tight) => {
  const effects = (...pair) => schemaChanges('x', ...(pair as [any, any, any])).map(({ effect }) => effect);

  it('breaks an input, and not an output', () => {
    expect(lines(loose, tight, 'input')).toEqual([`breaking: ${message}`]);
    expect(lines(loose, tight, 'output')).toEqual([`compatible: ${message}`]);
  });

  it('reversed, breaks an output, and not an input', () => {
    expect(effects(tight, loose, 'output')).toEqual(['breaking']);
    expect(effects(tight, loose, 'input')).toEqual(['compatible']);
  });
});

describe('members', () => {
  const [a, b] = [string, string];

  it.each([
    ['input', 'compatible: b: was added', object({ a }), object({ a, b })],
    ['input', 'compatible: b: was added', closed({ a }), closed({ a, b })],
    ['input', 'breaking: b: was added, and is required', closed({ a }), closed({ a, b }, { required: ['b'] })],
    ['input', 'breaking: b: was removed', closed({ a, b }), closed({ a })],
    ['input', 'breaking: b: was removed', object({ a, b }), object({ a })],
    ['input', 'compatible: b: was removed', object({ b }), { type: 'object' }],
    ['input', 'breaking: a: default went from 1 to 2', object({ a: { default: 1 } }), object({ a: { default: 2 } })],
    ['input', 'compatible: a: default went from none to 2', object({ a: {} }), object({ a: { default: 2 } })],
    ['output', 'compatible: b: was added', object({ a }), object({ a, b })],
    ['output', 'compatible: b: was added, and is required', object({ a }), object({ a, b }, { required: ['b'] })],
    ['output', 'compatible: b: was added', { type: 'object' }, object({ b })],
    ['output', 'breaking: b: was added', closed({ a }), closed({ a, b })],
    ['output', 'breaking: b: was removed', object({ a, b }), object({ a })],
    ['output', 'breaking: b: was removed', object({ b }), { type: 'object' }],
    ['output', 'breaking: constructor: was removed', object({ constructor: b }), object({})],
    ['output', 'breaking: ["a.b"]: was removed', object({ 'a.b': b }), object({})],
  ])('%s: %s', (direction, line, before, after) => expect(lines(before, after, direction)).toEqual([line]));

  it('does not take a free-form input for one with no members', () => {
    expect(lines({ type: 'object' }, object({ b }), 'input')).toContain('breaking: b: type went from any to string');
  });

  it('lets one alternative gain a member', () => {
    const [before, after] = [{}, { name: string }].map((more) => ({ oneOf: [pet('cat', more), pet('dog')] }));
    expect(lines(before, after, 'input')).toEqual(['compatible: name: was added']);
  });

  it('names each place where a shared definition is used', () => {
    const address = { $ref: '#/$defs/address' };
    const order = (zip) => object({ billing: address, shipping: address }, { $defs: { address: object({ zip }) } });
    expect(lines(order(string), order(integer), 'input')).toEqual([
      'breaking: billing.zip: type went from string to integer',
      'breaking: shipping.zip: type went from string to integer',
    ]);
  });
});

describe.each(['input', 'output'])('an %s', (direction) => {
  it.each([
    [string, { ...string, title: 'Name' }],
    [{ type: ['string', 'null'] }, { oneOf: [{ type: 'null' }, string] }],
    [
      { ...integer, minimum: 1 },
      { ...integer, exclusiveMinimum: 0 },
    ],
    [{ enum: ['a', 'b'] }, { anyOf: [{ const: 'b' }, { ...string, const: 'a' }] }],
    [object({ a: string, b: string }), { allOf: [object({ a: string }), object({ b: string })] }],
    [tree('node', string), object({ children: { type: 'array', items: { $ref: '#' } }, label: string })],
    [
      { ...string, pattern: '^[^\\0\\ud800-\\udfff]*$' },
      { ...string, pattern: '^[^\\x00]*$' },
    ],
    [
      { ...string, pattern: '^(?=a)(?!ab)\\u0061+' },
      { ...string, pattern: '^a+', allOf: [{ pattern: '^a' }], not: { ...string, pattern: '^ab' } },
    ],
    [{ contains: { ...string, title: 'One' } }, { contains: { ...string, title: 'Other' } }],
  ])('is the same in %j and %j', (before, after) => {
    expect(lines(before, after, direction)).toEqual(['cosmetic: says the same in other words']);
  });

  it.each([
    [
      { ...string, pattern: '^a' },
      { ...string, pattern: '^a?' },
    ],
    [
      { if: string, then: { minLength: 1 } },
      { if: string, then: { minLength: 2 } },
    ],
    [{ 'x-rule': 1 }, { 'x-rule': 2 }],
    [string, { $ref: 'other.json' }],
    [string, { $ref: '#' }],
    [string, { type: 'String' }],
    [string, { ...string, anyOf: 'broken' }],
    [string, { allOf: Array.from({ length: 30 }, () => ({ anyOf: [{ minLength: 1 }, { maxLength: 9 }] })) }],
    ...[['contains'], ['not']].map(([keyword]) =>
      [{ minLength: 1 }, { maxLength: 1 }].map((it) => ({ [keyword]: { $ref: '#/$defs/it' }, $defs: { it } })),
    ),
  ])('counts as broken where it cannot be judged (%#)', (before, after) => {
    expect(lines(before, after, direction)).toContainEqual(expect.stringMatching(/^(breaking|unjudged)/));
  });
});

it('sees that a pattern which was loosened for other languages accepts no less', () => {
  const [before, after] = ['\\ba', 'a'].map((pattern) => ({ ...string, pattern }));
  expect(lines(before, after, 'input')).toEqual([expect.stringMatching(/^compatible/)]);
  expect(lines(before, after, 'output')).toEqual([expect.stringMatching(/^breaking/)]);
});

it('sees that a looser alternative of oneOf can refuse more', () => {
  const either = (maximum) => ({
    oneOf: [
      { ...integer, maximum },
      { ...integer, minimum: 10 },
    ],
  });
  expect(lines(either(5), either(9), 'input')).toEqual(['compatible: maximum went from 5 to 9']);
  expect(lines(either(5), either(10), 'input')).toContain('unjudged: what "not" or "oneOf" rules out changed');
});

it('does not keep what it concluded from an assumption that proved false', () => {
  const ref = (name) => ({ $ref: `#/$defs/${name}` });
  const schema = (id, first) =>
    object({ first, second: ref('b') }, { $defs: { a: object({ b: ref('b'), id }), b: object({ a: ref('a') }) } });
  const after = schema(integer, { anyOf: [ref('a'), { type: 'object' }] });
  expect(lines(schema(string, ref('a')), after, 'input')).toContain(
    'breaking: second.a.id: type went from string to integer',
  );
});

it('copes with thirty classes that all refer to each other', () => {
  const names = Array.from({ length: 30 }, (_, index) => `c${index}`);
  const links = () => Object.fromEntries(names.map((name) => [name, { $ref: `#/$defs/${name}` }]));
  const schema = (id) => ({
    $ref: '#/$defs/c0',
    $defs: Object.fromEntries(names.map((name) => [name, object({ ...links(), id: name === 'c29' ? id : string })])),
  });
  expect(lines(schema(string), schema(integer), 'output')[0]).toBe(
    'breaking: c29.id: type went from string to integer',
  );
});
