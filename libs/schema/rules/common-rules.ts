import type { JsonSchema } from '../../wire/index.js';
import { among, isNever, listing, NEVER } from '../compose/index.js';
import { exact, TEXT, type Passes, type RuleTable } from './row.js';

/** These rules compare with `===`, so no value from a request equals anything else. */
const scalarsIn = (values: unknown): unknown[] =>
  (Array.isArray(values) ? (values as unknown[]) : []).filter(
    (value) => value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value),
  );

function notAmong(values: unknown): JsonSchema {
  const refused = [...new Set(scalarsIn(values))];
  return refused.length ? { not: listing(refused) } : {};
}

function equalTo(value: unknown): JsonSchema {
  const schema = among(scalarsIn([value]));
  return isNever(schema) ? schema : { type: schema.type, const: value };
}

/** A numeric enum also maps its numbers back to its names, and some versions of class-validator let those pass. */
const membersOf = (entity: object, passes: Passes): unknown[] =>
  Object.entries(entity as Record<string, unknown>)
    .filter(([key, value]) => typeof value !== 'string' || (entity as Record<string, unknown>)[value] !== Number(key))
    .map(([, value]) => value)
    .filter(passes);

const bound = (keyword: string, limit: unknown): JsonSchema => {
  if (typeof limit !== 'number' || Number.isNaN(limit)) return NEVER;
  return Number.isFinite(limit) ? { type: 'number', [keyword]: limit } : { type: 'number' };
};

const count = (keyword: string, limit: number): JsonSchema =>
  Number.isFinite(limit) ? { type: 'array', [keyword]: Math.max(0, Math.trunc(limit)) } : { type: 'array' };

export const commonRules: RuleTable = {
  IsDefined: exact({ not: { const: null } }),
  IsEmpty: exact({ type: ['string', 'null'], enum: ['', null] }),
  IsNotEmpty: exact({ not: { enum: ['', null] } }),
  Equals: { schema: ([value]: [unknown]) => equalTo(value) },
  NotEquals: { schema: ([value]: [unknown]) => notAmong([value]) },
  IsIn: { schema: ([values]: [unknown]) => among(scalarsIn(values)) },
  IsNotIn: { schema: ([values]: [unknown]) => notAmong(values) },
  IsEnum: {
    schema: ([entity]: [object], passes) => among(scalarsIn(membersOf(entity, passes))),
    aside: "The server may also take a numeric member's name.",
  },
  IsString: exact(TEXT),
  IsBoolean: exact({ type: 'boolean' }),
};

export const numberRules: RuleTable = {
  IsInt: exact({ type: 'integer' }),
  IsNumber: {
    schema: ([options]: [{ maxDecimalPlaces?: number }?]) => ({
      type: options?.maxDecimalPlaces === 0 ? 'integer' : 'number',
    }),
    // Validators divide in floating point, so `multipleOf: 0.01` would refuse 19.99.
    unsaid: 'the number of decimal places',
    only: {
      with: '`maxDecimalPlaces` above 0',
      test: ([options]: [{ maxDecimalPlaces?: number }?]) => (options?.maxDecimalPlaces ?? 0) > 0,
    },
  },
  Min: { schema: ([limit]: [unknown]) => bound('minimum', limit) },
  Max: { schema: ([limit]: [unknown]) => bound('maximum', limit) },
  IsPositive: exact({ type: 'number', exclusiveMinimum: 0 }),
  IsNegative: exact({ type: 'number', exclusiveMaximum: 0 }),
  IsDivisibleBy: {
    schema: ([divisor]: [number]) => {
      const multipleOf = Math.abs(Math.trunc(divisor));
      return multipleOf > 0 ? { type: 'integer', multipleOf } : NEVER;
    },
    aside: 'The server drops the fraction of the divisor, and so does the schema.',
  },
};

export const collectionRules: RuleTable = {
  IsArray: exact({ type: 'array' }),
  ArrayNotEmpty: exact({ type: 'array', minItems: 1 }),
  ArrayMinSize: { schema: ([limit]: [number]) => count('minItems', Math.ceil(limit)) },
  ArrayMaxSize: { schema: ([limit]: [number]) => count('maxItems', limit) },
  ArrayContains: {
    schema: ([values]: [unknown[]]) => {
      if (scalarsIn(values).length < values.length) return NEVER;
      const parts = values.map((value) => ({ contains: { const: value } }));
      return { type: 'array', ...(parts.length > 1 ? { allOf: parts } : parts[0]) };
    },
  },
  ArrayNotContains: { schema: ([values]: [unknown[]]) => ({ type: 'array', items: notAmong(values) }) },
  ArrayUnique: {
    schema: () => ({ type: 'array', uniqueItems: true }),
    unsaid: 'that the items have distinct keys',
    only: { with: 'a selector', test: (_, passes) => !passes([{}, {}]) },
    aside: 'The server compares objects and dates by identity, so only scalars have to be unique.',
  },
  IsObject: exact({ type: 'object' }),
  IsNotEmptyObject: {
    schema: (_, passes) =>
      passes({ member: null })
        ? { type: 'object', minProperties: 1 }
        : { type: 'object', not: { type: 'object', additionalProperties: { type: 'null' } } },
  },
  IsInstance: {
    schema: (_, passes) => {
      if (passes({})) return { anyOf: [{ type: 'object' }, { type: 'array' }] };
      return passes([]) ? { type: 'array' } : NEVER;
    },
    aside: 'Nothing passes for a class of your own unless `@Type` makes the instance.',
  },
};
