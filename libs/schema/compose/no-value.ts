import type { JsonSchema } from '../../wire/index.js';
import { asSchema, isNever } from './keywords.js';
import { memberOf } from './members.js';
import { listedIn, typesOf } from './values.js';

function isOutOfBounds(value: unknown, schema: JsonSchema): boolean {
  const { minimum = -Infinity, maximum = Infinity, exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = schema;
  return (
    typeof value === 'number' &&
    (value < minimum || value > maximum || value <= exclusiveMinimum || value >= exclusiveMaximum)
  );
}

function holdsNoNumber(schema: JsonSchema, isInteger: boolean): boolean {
  const { minimum = -Infinity, maximum = Infinity, exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = schema;
  if (!isInteger)
    return minimum > maximum || minimum >= exclusiveMaximum || exclusiveMinimum >= Math.min(maximum, exclusiveMaximum);
  const least = Math.max(Math.ceil(minimum), Math.floor(exclusiveMinimum) + 1);
  return least > Math.min(Math.floor(maximum), Math.ceil(exclusiveMaximum) - 1);
}

/** By type: whether the keywords leave no value of it. */
const EMPTY: Record<string, ((schema: JsonSchema) => boolean) | undefined> = {
  integer: (schema) => holdsNoNumber(schema, true),
  number: (schema) => holdsNoNumber(schema, false),
  string: ({ minLength = 0, maxLength = Infinity }) => minLength > maxLength,
  array: ({ minItems = 0, maxItems = Infinity, items, prefixItems }) =>
    minItems > maxItems || (minItems > 0 && !prefixItems && acceptsNoValue(asSchema(items))),
  object: (schema) => schema.required?.some((name) => acceptsNoValue(memberOf(schema, name))) ?? false,
};

/** True only where that is sure. It follows no reference, and compares no patterns. */
export function acceptsNoValue(schema: JsonSchema): boolean {
  const { allOf = [], anyOf, oneOf } = schema;
  const isEmpty = (branch: JsonSchema): boolean => acceptsNoValue(asSchema(branch));
  if (isNever(schema) || allOf.some(isEmpty) || anyOf?.every(isEmpty) || oneOf?.every(isEmpty)) return true;
  if (listedIn(schema)?.every((value) => isOutOfBounds(value, schema))) return true;
  return typesOf(schema)?.every((type) => EMPTY[type]?.(schema)) ?? false;
}
