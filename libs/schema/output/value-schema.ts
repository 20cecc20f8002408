import type { JsonSchema } from '../../wire/index.js';
import { among, assertionsIn, fromOpenApi, isNever, keeping, meet, withImpliedTypes } from '../compose/index.js';
import { isRule, needsDate, rulesSchema, type Converters, type Rule } from '../rules/index.js';

const DATE: JsonSchema = { type: 'string', format: 'date-time' };
const BIGINT: JsonSchema = { type: 'string', pattern: '^-?\\d+$' };

/** By the name of the constructor, or of OpenAPI's type. */
const TYPES = new Map<string, JsonSchema>([
  ['string', { type: 'string' }],
  ['number', { type: 'number' }],
  ['integer', { type: 'integer' }],
  ['boolean', { type: 'boolean' }],
  ['date', DATE],
  ['bigint', BIGINT],
]);

/** What a value of a scalar type goes out as. */
export function scalarSchema(type: unknown): JsonSchema | undefined {
  const name = typeof type === 'function' ? type.name : type;
  return typeof name === 'string' ? TYPES.get(name.toLowerCase()) : undefined;
}

/** The value is stored as one type and sent as another, so what is declared of the first does not hold. */
export const changesType = (schema: JsonSchema | undefined): boolean => schema === DATE || schema === BIGINT;

/** Both together, unless they contradict each other: then the second describes a request and not what is stored. */
export function narrowed(schema: JsonSchema, further: JsonSchema): JsonSchema {
  const both = meet(schema, further);
  return isNever(both) ? schema : both;
}

/** `@IsEmpty` keeps a client from setting a value. The others look at members that may not go out. */
const NOT_ON_OUTPUT = ['IsEmpty', 'IsInstance', 'IsNotEmptyObject'];

export const holdsForOutput = (rule: Rule): boolean => !rule.conditional && !isRule(rule, ...NOT_ON_OUTPUT);

export function withRules(schema: JsonSchema | undefined, rules: Rule[], converters?: Converters): JsonSchema {
  if (!schema && rules.some(needsDate)) return DATE;
  if (schema && changesType(schema)) return schema;
  return rules.reduce((known, rule) => narrowed(known, rulesSchema([rule], { converters }).schema), schema ?? {});
}

function valuesOf(listed: unknown): unknown[] {
  if (typeof listed === 'function') return valuesOf((listed as () => unknown)());
  if (Array.isArray(listed)) return listed;
  const members = listed as Record<string, unknown>;
  // A numeric enum also maps its numbers back to its names.
  return Object.values(members).filter((value) => typeof value !== 'string' || typeof members[value] !== 'number');
}

const OF_ARRAYS = new Set(['items', 'minItems', 'maxItems', 'uniqueItems']);

/** The constraints in `@ApiProperty`. Swagger puts those that are not about arrays on an array's items. */
export function documentedSchemas(api: JsonSchema): { array: JsonSchema; value: JsonSchema } {
  const { type, required, nullable: _nullable, enum: listed, multipleOf, ...rest } = api;
  // A reference leads into the OpenAPI document.
  const local = keeping(rest, (keyword) => !refersOut(rest[keyword]));
  const all = assertionsIn(
    fromOpenApi({
      ...local,
      ...(type === 'object' && { type, required }),
      // Validators divide in floating point, so `multipleOf: 0.01` would refuse 19.99.
      ...(Number.isInteger(multipleOf) && { multipleOf }),
    }),
  );
  const value = withImpliedTypes(keeping(all, (keyword) => !OF_ARRAYS.has(keyword)));
  return {
    array: withImpliedTypes(keeping(all, (keyword) => OF_ARRAYS.has(keyword))),
    value: listed ? narrowed(among(valuesOf(listed)), value) : value,
  };
}

const refersOut = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && ('$ref' in value || Object.values(value).some(refersOut));
