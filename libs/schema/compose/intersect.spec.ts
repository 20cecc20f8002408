import { Ajv } from 'ajv';
import { compile, SCALE } from '../../../test/support/pipe-oracle.js';
import type { JsonSchema } from '../../wire/index.js';
import { intersect, orNull, withImpliedTypes } from './index.js';
import fc from 'fast-check';

const order: JsonSchema = {
  type: 'object',
  properties: {
    amount: { type: 'integer', minimum: 1, maximum: 100 },
    reason: { type: ['string', 'null'], enum: ['late', 'broken', null] },
    lines: { type: 'array', items: { type: 'object', properties: { sku: { type: 'string', pattern: '^K' } } } },
  },
  required: ['amount'],
  additionalProperties: false,
};

describe('narrowing a body', () => {
  it('reads as a person would write it', () => {
    const narrowing = {
      required: ['reason'],
      properties: { amount: { minimum: 0, maximum: 40 }, reason: { enum: ['late', 'lost'] } },
    };
    expect(intersect(order, narrowing)).toEqual({
      ...order,
      required: ['amount', 'reason'],
      properties: {
        ...order.properties,
        amount: { type: 'integer', minimum: 1, maximum: 40 },
        reason: { type: 'string', enum: ['late'] },
      },
    });
  });

  it('uses allOf only where two rules need one keyword', () => {
    const narrowed = intersect(order, { properties: { lines: { items: { properties: { sku: { pattern: '1$' } } } } } });
    expect(narrowed.properties?.lines.items?.properties).toEqual({
      sku: { type: 'string', pattern: '^K', allOf: [{ pattern: '1$' }] },
    });
  });

  it('shares what it leaves alone', () => {
    expect(intersect(order, { properties: { amount: { maximum: 5 } } }).properties?.lines).toBe(
      order.properties?.lines,
    );
  });

  it('narrows the root of a recursive schema, and not its descendants', () => {
    const tree: JsonSchema = { type: 'object', properties: { size: { type: 'number' }, child: { $ref: '#' } } };
    const accepts = compile(intersect(tree, { properties: { size: { maximum: 1 }, child: { required: ['size'] } } }));
    expect(accepts({ size: 1, child: { size: 9, child: {} } })).toBe(true);
    expect([accepts({ size: 2 }), accepts({ child: {} }), accepts({ child: { size: 'x' } })]).toEqual([
      false,
      false,
      false,
    ]);
  });

  it('refuses another type once the narrowing is typed', () => {
    expect(withImpliedTypes({ properties: { amount: { maximum: 5 } } })).toEqual({
      type: 'object',
      properties: { amount: { type: 'number', maximum: 5 } },
    });
  });
});

const SCALARS = [null, '', 'a', 'ab', 0, 1, 2, 6, 1.5, true];
const name = fc.constantFrom('a', 'b', 'ab');
const small = fc.nat(2);
const types = ['string', 'number', 'integer', 'object', 'array', 'null'];

const { schema: anySchema } = fc.letrec((tie) => {
  const sub = fc.oneof({ maxDepth: 2 }, fc.constant({}), tie('schema'), tie('schema'));
  const several = fc.array(sub, { minLength: 1, maxLength: 2 });
  const keywords: Record<string, fc.Arbitrary<unknown>> = {
    enum: fc.subarray(SCALARS, { minLength: 1 }),
    const: fc.constantFrom(...SCALARS),
    pattern: fc.constantFrom('^a', 'b$'),
    multipleOf: fc.constantFrom(2, 3, 0.5),
    uniqueItems: fc.boolean(),
    required: fc.uniqueArray(name),
    properties: fc.dictionary(name, sub),
    patternProperties: fc.record({ '^c': sub }),
    additionalProperties: fc.oneof(fc.boolean(), sub),
    ...Object.fromEntries(['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'].map((key) => [key, small])),
    ...Object.fromEntries(['minLength', 'maxLength', 'minItems', 'maxProperties'].map((key) => [key, small])),
    ...Object.fromEntries(['items', 'contains', 'not'].map((key) => [key, sub])),
    ...Object.fromEntries(['anyOf', 'oneOf', 'allOf'].map((key) => [key, several])),
  };
  const entry = fc.oneof(
    {
      weight: 8,
      arbitrary: fc.record({ type: fc.oneof(fc.constantFrom(...types), fc.subarray(types, { minLength: 1 })) }),
    },
    fc.record({ if: sub, then: sub }),
    ...Object.entries(keywords).map(([keyword, value]) => fc.record({ [keyword]: value })),
  );
  return { schema: fc.array(entry, { maxLength: 4 }).map((entries): JsonSchema => Object.assign({}, ...entries)) };
});

const scalar = fc.constantFrom(...SCALARS);
const holding = (inner: fc.Arbitrary<unknown>) =>
  fc.oneof(
    scalar,
    fc.array(inner, { maxLength: 2 }),
    fc.dictionary(fc.constantFrom('a', 'b', 'c'), inner, { noNullPrototype: true }),
  );
const values = fc.sample(holding(holding(scalar)), { seed: 5, numRuns: 150 });

it('accepts exactly what both accept, under strict Ajv, and changes neither', () => {
  // These keywords mean the same in draft 7, and Ajv's code for 2020-12 throws on some mixtures of them.
  const lenient = new Ajv({ strict: false });
  const exact = fc.property(anySchema, anySchema, (a, b) => {
    const before = JSON.stringify([a, b]);
    const both = lenient.compile({ allOf: JSON.parse(before) });
    lenient.removeSchema();
    const [accepts, nullable] = [intersect(a, b), orNull(intersect(a, b))].map(compile);
    expect(values.filter((value) => accepts(value) !== both(value))).toEqual([]);
    expect(values.filter((value) => nullable(value) !== (value === null || both(value)))).toEqual([]);
    expect(JSON.stringify([a, b])).toBe(before);
  });
  fc.assert(exact, { seed: 11, numRuns: 150 * SCALE });
}, 3_600_000);
