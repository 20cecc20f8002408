import type { JsonSchema } from './json-schema.js';
import { isRecord } from './language/records.js';

const HOLDS_SCHEMAS = new Set([
  ...['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else'],
  ...['items', 'prefixItems', 'additionalItems', 'unevaluatedItems', 'contains'],
  ...['additionalProperties', 'unevaluatedProperties', 'propertyNames'],
]);
const HOLDS_SCHEMAS_BY_NAME = new Set([
  ...['properties', 'patternProperties', 'dependentSchemas', '$defs'],
  // The names of earlier drafts.
  ...['dependencies', 'definitions'],
]);

/** Changes each direct subschema, and gives the same object when none changed. Data, as in `const`, is no subschema. */
export function mapSubschemas(
  schema: JsonSchema,
  change: (subschema: JsonSchema, keyword: string) => JsonSchema,
): JsonSchema {
  let result = schema;
  for (const keyword in schema) {
    const isNamed = HOLDS_SCHEMAS_BY_NAME.has(keyword);
    const held = schema[keyword];
    if (typeof held !== 'object' || held === null || !(isNamed || HOLDS_SCHEMAS.has(keyword))) continue;
    const isList = Array.isArray(held);
    const before: unknown[] = isNamed || isList ? Object.values(held) : [held];
    const after = before.map((each) => (isRecord(each) ? change(each, keyword) : each));
    if (after.every((each, index) => each === before[index])) continue;
    const named = (): object => Object.fromEntries(Object.keys(held).map((name, index) => [name, after[index]]));
    result = { ...result, [keyword]: isList ? after : isNamed ? named() : after[0] };
  }
  return result;
}
