import type { JsonSchema, JsonType } from '../../wire/index.js';

/** Accepts nothing. */
export const NEVER: JsonSchema = { not: {} };

/** Keywords that never refuse a value. */
export const ANNOTATIONS = new Set([
  ...['title', 'description', 'default', 'examples', 'deprecated', 'readOnly', 'writeOnly', '$comment'],
  ...['contentMediaType', 'contentEncoding'],
]);

const KEYWORDS_BY_TYPE: [JsonType, string[]][] = [
  ['string', ['minLength', 'maxLength', 'pattern', 'format']],
  ['number', ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf']],
  ['array', ['items', 'prefixItems', 'unevaluatedItems', 'minItems', 'maxItems', 'uniqueItems']],
  ['array', ['contains', 'minContains', 'maxContains']],
  ['object', ['properties', 'patternProperties', 'additionalProperties', 'unevaluatedProperties', 'propertyNames']],
  ['object', ['required', 'dependentRequired', 'dependentSchemas', 'minProperties', 'maxProperties']],
];

/** The one type that a keyword speaks of. */
export const KEYWORD_TYPE = new Map(
  KEYWORDS_BY_TYPE.flatMap(([type, keywords]) => keywords.map((keyword): [string, JsonType] => [keyword, type])),
);

/** Keywords whose subschemas describe the same value, and not a part of it. */
export const IN_PLACE = new Set(['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else', 'dependentSchemas']);

export function keeping(schema: JsonSchema, keep: (keyword: string) => boolean): JsonSchema {
  const kept: JsonSchema = {};
  for (const keyword in schema) if (keep(keyword)) kept[keyword] = schema[keyword];
  return kept;
}

export const annotationsIn = (schema: JsonSchema): JsonSchema => keeping(schema, (key) => ANNOTATIONS.has(key));
export const assertionsIn = (schema: JsonSchema): JsonSchema => keeping(schema, (key) => !ANNOTATIONS.has(key));

/** Whether it has only annotations, and so accepts everything. */
export function isOpen(schema: JsonSchema): boolean {
  for (const keyword in schema) if (!ANNOTATIONS.has(keyword)) return false;
  return true;
}

/** Whether it has `not: {}`, and so accepts nothing. `acceptsNoValue` looks deeper. */
export const isNever = (schema: JsonSchema): boolean => schema.not !== undefined && isOpen(asSchema(schema.not));

/** `true` and `false` are schemas too, and a missing one accepts everything. */
export const asSchema = (schema: JsonSchema | boolean | undefined): JsonSchema =>
  typeof schema === 'object' ? schema : schema === false ? NEVER : {};

/** Whether draft 2020-12 gives it a meaning, references aside. */
export const isKeyword = (keyword: string): boolean =>
  [ANNOTATIONS, IN_PLACE, KEYWORD_TYPE].some((keywords) => keywords.has(keyword)) ||
  ['type', 'enum', 'const'].includes(keyword);
