import fc from 'fast-check';
import { lenientAjv } from '../lenient-ajv.js';
import { breaksClients } from './change.js';
import { schemaChanges } from './schema-changes.js';

const RUNS = 300 * Number(process.env.PROPERTY_SCALE ?? 1);

const NAMES = ['a', 'b', 'c'];
const STRINGS = ['', 'a', 'b', 'ab', 'abc', 'bbbb', 'a@b.co', '2020-01-01'];
const NUMBERS = [-1, 0, 0.5, 1, 1.5, 2, 3, 4, 6];
const SCALARS = [null, true, false, ...STRINGS, ...NUMBERS];

type Random = { one<T>(items: readonly T[]): T; some<T>(items: readonly T[]): T[]; chance(percent: number): boolean };

function randomFrom(numbers: Iterator<number>): Random {
  const next = () => numbers.next().value;
  return {
    one: (items) => items[next() % items.length],
    some: (items) => items.filter(() => next() % 2),
    chance: (percent) => next() % 100 < percent,
  };
}

const count = (random) => random.one([0, 1, 2, 3]);
const number = (random) => random.one(NUMBERS);
const members = (random, depth) => Object.fromEntries(random.some(NAMES).map((name) => [name, below(random, depth)]));
const two = (random, depth) => [schemaFrom(random, depth + 1), schemaFrom(random, depth + 1)];
const below = (random, depth) => (random.chance(15) ? { $ref: '#' } : schemaFrom(random, depth + 1));

const KEYWORDS: Record<string, Record<string, (random: Random, depth: number) => unknown>> = {
  string: {
    minLength: count,
    maxLength: count,
    pattern: (random) => random.one(['^a', 'b']),
    format: (random) => random.one(['email', 'date']),
  },
  number: { minimum: number, maximum: number, exclusiveMinimum: number, exclusiveMaximum: number },
  integer: { minimum: number, exclusiveMaximum: number, multipleOf: (random) => random.one([0.5, 1, 2, 3, 6]) },
  array: {
    items: below,
    prefixItems: (random, depth) => [below(random, depth)],
    // Apart from prefixItems, beside which Ajv lets an empty array pass it.
    allOf: (random) => [{ contains: { const: random.one(SCALARS) } }],
    minItems: count,
    maxItems: count,
    uniqueItems: (random) => random.chance(70),
  },
  object: {
    properties: members,
    required: (random) => random.some(NAMES),
    additionalProperties: (random, depth) => random.one([false, false, true, below(random, depth)]),
    patternProperties: (random, depth) => ({ [random.one(['^a', '[bc]'])]: below(random, depth) }),
    maxProperties: count,
  },
  any: {
    enum: (random) => [...new Set([random.one(SCALARS), random.one(SCALARS), random.one(SCALARS)])],
    anyOf: two,
    oneOf: two,
    allOf: two,
    not: (random, depth) => schemaFrom(random, depth + 1),
  },
};

function schemaFrom(random: Random, depth: number): any {
  const type = random.one(['string', 'number', 'integer', ...(depth < 3 ? ['array', 'object', 'object', 'any'] : [])]);
  const schema: any = type === 'any' ? {} : { type: random.chance(20) ? [type, 'null'] : type };
  for (const [keyword, make] of Object.entries(KEYWORDS[type])) {
    if (random.chance(keyword === 'properties' ? 90 : 25)) schema[keyword] = make(random, depth);
  }
  return schema;
}

const subschemasOf = (schema): any[] =>
  typeof schema !== 'object' || schema.$ref
    ? []
    : [
        schema,
        ...['items', 'prefixItems', 'additionalProperties', 'anyOf', 'oneOf', 'allOf', 'not']
          .flatMap((keyword) => schema[keyword] ?? [])
          .concat(Object.values({ ...schema.properties, ...schema.patternProperties }))
          .flatMap(subschemasOf),
      ];

/** A few small edits, as between two releases. A new member is called `fresh`, which no old value holds. */
function edited(random: Random, original) {
  const copy = structuredClone(original);
  do {
    const schema = random.one(subschemasOf(copy));
    const type = [schema.type ?? 'any'].flat()[0];
    const [keyword, make] = random.one(Object.entries(KEYWORDS[random.chance(85) ? type : 'any']));
    random.one([
      () => delete schema[random.one(Object.keys(schema))],
      () => (schema[keyword] = make(random, 2)),
      () => (schema[keyword] = make(random, 2)),
      () => (schema.type = random.one([['string', 'null'], 'number', 'integer', ['object', 'null']])),
      () => schema.properties && (schema.properties.fresh = schemaFrom(random, 2)),
    ])();
  } while (random.chance(30));
  return copy;
}

/** A value that the schemas may well accept. Its objects hold only members that each of their schemas declares. */
function valueFrom(random: Random, root, schemas: any[], depth = 0): unknown {
  const flatten = (schema) =>
    typeof schema !== 'object'
      ? []
      : schema.$ref
        ? flatten(root)
        : [schema, ...[schema.allOf, schema.anyOf, schema.oneOf].flatMap((list) => list ?? []).flatMap(flatten)];
  const parts = schemas.flatMap(flatten);
  const part = parts.length > 0 ? random.one(parts) : {};
  const type = random.one([part.type ?? 'any'].flat());
  const inside = (pick) =>
    valueFrom(
      random,
      root,
      parts.flatMap((each) => pick(each) ?? []),
      depth + 1,
    );
  if (part.enum) return random.one(part.enum);
  if (type === 'array' && depth < 4) {
    return Array.from({ length: count(random) }, () =>
      inside((each) => [each.items ?? [], each.prefixItems ?? []].flat()),
    );
  }
  if (type === 'object' && depth < 4) {
    const declares = (each, name) => !each.properties || name in each.properties || each.required?.includes(name);
    const names = NAMES.filter((name) => parts.every((each) => declares(each, name)) && random.chance(75));
    const schemasOf = (name) => (each) =>
      [each.properties?.[name] ?? each.additionalProperties ?? [], Object.values(each.patternProperties ?? {})].flat();
    return Object.fromEntries(names.map((name) => [name, inside(schemasOf(name))]));
  }
  return random.one({ string: STRINGS, number: NUMBERS, integer: NUMBERS, null: [null] }[type as string] ?? SCALARS);
}

/** Gives no verdict where Ajv's generated code is itself broken, as for some nestings of oneOf and patternProperties. */
function validatorOf(schema): (value: unknown) => boolean | undefined {
  const validate = lenientAjv({ meta: false, validateSchema: false }).compile(schema);
  return (value) => {
    try {
      return validate(value);
    } catch (error) {
      if (!/props\d/.test(error.message)) throw error;
    }
  };
}

it.each(['input', 'output'] as const)(
  'an %s change that is called harmless is harmless to Ajv',
  (direction) => {
    let confirmed = 0;
    fc.assert(
      fc.property(fc.noShrink(fc.noBias(fc.infiniteStream(fc.nat()))), (numbers) => {
        const random = randomFrom(numbers);
        const before = schemaFrom(random, 0);
        const after = edited(random, before);
        const changes = schemaChanges('x', before, after, direction);
        if (changes.length === 0 || changes.some(breaksClients)) return;

        const [sender, receiver] = direction === 'input' ? [before, after] : [after, before];
        const [sends, takes] = [sender, receiver].map(validatorOf);
        const sent = Array.from({ length: 60 }, () => valueFrom(random, sender, [sender])).filter(sends);
        const refused = sent.filter((value) => takes(value) === false);
        if (refused.length > 0) throw new Error(JSON.stringify({ before, after, value: refused[0] }));
        if (sent.length > 0) confirmed++;
      }),
      { seed: 31, numRuns: RUNS },
    );
    expect(confirmed).toBeGreaterThan(RUNS / 10);
  },
  RUNS * 100,
);
