import fc from 'fast-check';
import { z } from 'zod';

export const UNDECLARED = 'undeclared';

export interface Sample {
  text: string;
  schema: z.ZodType;
  /** Values that pass it and that parsing only strips, with undeclared members wherever it would. */
  stored: fc.Arbitrary<unknown>;
  /** Values that a client may send: mostly right, and sometimes wrong at some depth. */
  sent: fc.Arbitrary<unknown>;
  /** JSON Schema can say all of it. */
  isExact: boolean;
}

const WRONG = fc.constantFrom(
  null,
  '',
  ' aB ',
  'abcdefgh',
  '12',
  -1,
  0.5,
  99,
  true,
  [],
  [1],
  {},
  '2030-02-30T00:00:00Z',
);
const mostly = (right: fc.Arbitrary<unknown>) => fc.oneof({ arbitrary: right, weight: 5 }, WRONG);

function leaf(text: string, schema: z.ZodType, values: unknown[], isExact = true, alsoSent: unknown[] = []): Sample {
  const sent = mostly(fc.constantFrom(...values, ...alsoSent));
  return { text, schema, stored: fc.constantFrom(...values), sent, isExact };
}

const LEAVES = [
  leaf('string', z.string(), ['', 'tea "🍵"']),
  leaf('sized', z.string().min(2).max(4), ['ab', '🍵🍵🍵']),
  leaf('regex', z.string().regex(/^a+b$/i), ['ab', 'AaB']),
  leaf('email', z.email(), ['a@example.com'], true, ["o'a@b.example.com", 'a..b@example.com']),
  leaf('uuid', z.uuid(), ['123e4567-e89b-42d3-a456-426614174000']),
  leaf('isoDate', z.iso.date(), ['2028-02-29'], true, ['2027-02-29']),
  leaf('isoTime', z.iso.datetime(), ['2030-01-31T12:00:00Z'], true, ['2030-01-31T12:00Z', '2030-01-31T12:00:00+01:00']),
  leaf('tidied', z.string().trim().toLowerCase().min(1).max(2), ['ab'], false, [' AB ', '   ']),
  leaf('int', z.int().min(0).max(9), [0, 9]),
  leaf('cents', z.number().multipleOf(0.01), [19.99, 0.07], false),
  leaf('positive', z.number().positive(), [0.5, 1e21]),
  leaf('boolean', z.boolean(), [true, false]),
  leaf('enum', z.enum(['a', 'b']), ['a', 'b']),
  leaf('literal', z.literal([1, 'one']), [1, 'one']),
  leaf('date', z.date(), [new Date(0), new Date(1e12)], true, ['2030-01-31T12:00:00+01:00', '2030-01-31']),
  leaf('bigint', z.bigint(), [-1n, 2n ** 70n]),
  leaf(
    'refined',
    z.number().refine((value) => value !== 99),
    [1],
    false,
  ),
  leaf('caught', z.int().catch(0), [3], false),
];

type Kind = 'stored' | 'sent';
const textOf = (samples: Sample[]) => samples.map(({ text }) => text).join(', ');

function composite(
  text: string,
  inner: Sample[],
  schema: z.ZodType,
  values: (kind: Kind) => fc.Arbitrary<unknown>,
): Sample {
  const isExact = inner.every((one) => one.isExact);
  return { text: `${text}(${textOf(inner)})`, schema, stored: values('stored'), sent: mostly(values('sent')), isExact };
}

const members = (kind: Kind, fields: Record<string, Sample>, more: object = { [UNDECLARED]: 1 }) =>
  fc
    .record(Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, field[kind]])), {
      noNullPrototype: true,
    })
    .map((value) => ({ ...value, ...more }));

const COMPOSITES: ((a: Sample, b: Sample) => Sample)[] = [
  (a, b) => composite('object', [a, b], z.object({ a: a.schema, b: b.schema }), (kind) => members(kind, { a, b })),
  (a) =>
    composite('strict', [a], z.strictObject({ a: a.schema }), (kind) =>
      kind === 'stored' ? members(kind, { a }, {}) : fc.oneof(members(kind, { a }, {}), members(kind, { a })),
    ),
  (a, b) =>
    composite('catchall', [a, b], z.object({ a: a.schema }).catchall(b.schema), (kind) => members(kind, { a, b }, {})),
  (a) =>
    composite('optional', [a], z.object({ a: a.schema.optional() }), (kind) =>
      fc.oneof(members(kind, { a }), members(kind, {})),
    ),
  (a) => composite('nullable', [a], a.schema.nullable(), (kind) => fc.option(a[kind])),
  (a) =>
    composite('array', [a], z.array(a.schema).max(2), (kind) =>
      fc.array(a[kind], { maxLength: kind === 'sent' ? 3 : 2 }),
    ),
  (a, b) => composite('tuple', [a, b], z.tuple([a.schema, b.schema]), (kind) => fc.tuple(a[kind], b[kind])),
  (a) => composite('record', [a], z.record(z.string().max(1), a.schema), (kind) => members(kind, { x: a, y: a }, {})),
  (a, b) =>
    composite('intersection', [a, b], z.intersection(z.object({ a: a.schema }), z.object({ b: b.schema })), (kind) =>
      members(kind, { a, b }),
    ),
  // Each value also has the member of the branch that it is not in.
  (a, b) =>
    composite(
      'tagged',
      [a, b],
      z.discriminatedUnion('tag', [
        z.object({ tag: z.literal('a'), a: a.schema }),
        z.object({ tag: z.literal('b'), b: b.schema }),
      ]),
      (kind) => fc.oneof(members(kind, { a, b }, { tag: 'a' }), members(kind, { a, b }, { tag: 'b' })),
    ),
  (a, b) =>
    composite(
      'union',
      [a, b],
      z.union([
        z.object({ size: z.int().max(5), a: a.schema }),
        z.object({ size: z.int().min(6), b: b.schema }),
        z.array(a.schema),
        z.boolean(),
      ]),
      (kind) =>
        fc.oneof(
          members(kind, { a, b }, { size: 5 }),
          members(kind, { a, b }, { size: 6 }),
          fc.tuple(a[kind]),
          fc.boolean(),
        ),
    ),
  (a) => {
    const tree: z.ZodType = z.object({ a: a.schema, below: z.array(z.lazy(() => tree)) });
    const node = (kind: Kind, below: fc.Arbitrary<unknown[]>) =>
      fc.tuple(members(kind, { a }), below).map(([own, inner]) => ({ ...own, below: inner }));
    return composite('tree', [a], tree, (kind) => node(kind, fc.array(node(kind, fc.constant([])), { maxLength: 2 })));
  },
  (a) => {
    const nest: z.ZodType = z.union([z.object({ a: a.schema }), z.array(z.lazy(() => nest))]);
    return composite('nest', [a], nest, (kind) =>
      fc.oneof(members(kind, { a }), fc.tuple(fc.tuple(members(kind, { a })))),
    );
  },
];

function ofDepth(depth: number): fc.Arbitrary<Sample> {
  if (depth === 0) return fc.constantFrom(...LEAVES);
  const inner = fc.oneof(ofDepth(0), ofDepth(depth - 1));
  return fc.tuple(fc.constantFrom(...COMPOSITES), inner, inner).map(([make, a, b]) => make(a, b));
}

export const randomSchema = fc.oneof(ofDepth(0), ofDepth(1), ofDepth(2), ofDepth(3));
