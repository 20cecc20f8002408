import { isPattern, mapSubschemas, type JsonSchema } from '../../wire/index.js';
import { fitted } from './fitted.js';
import { annotationsIn, asSchema, isKeyword, keeping } from './keywords.js';
import { noted, portablePatterns } from './portable-patterns.js';
import { orNull, union } from './union.js';

/** The formats that validators agree on. zod names others, such as `cuid`, and gives their pattern too. */
const FORMATS = ['date', 'date-time', 'email', 'hostname', 'ipv4', 'ipv6', 'uuid'];

const isKept = (keyword: string): boolean => isKeyword(keyword) || keyword === '$ref' || keyword === '$defs';

/** A pattern whose flags are not known is taken to have none, unless it only makes sense with `u`. */
function guessedRegExp(source: string): RegExp | undefined {
  try {
    return new RegExp(source, /\\[pPu]\{|[\ud800-\udfff]/.test(source) && isPattern(source) ? 'u' : '');
  } catch {
    return undefined;
  }
}

/** A strict validator takes a tuple only with a fixed length, so any other becomes a list. */
function withoutOpenTuple(schema: JsonSchema): JsonSchema {
  const { prefixItems, ...rest } = schema as JsonSchema & { prefixItems?: JsonSchema[] };
  if (!prefixItems || (schema.minItems === prefixItems.length && schema.maxItems === prefixItems.length)) return schema;
  return { ...rest, items: union([...prefixItems, asSchema(schema.items)]) };
}

function withNullAsType(schema: JsonSchema): JsonSchema {
  const { anyOf: [value, last, third] = [], ...rest } = schema;
  const annotations = annotationsIn(rest);
  const isNullable = last?.type === 'null' && !third && Object.keys(rest).length === Object.keys(annotations).length;
  return isNullable ? { ...orNull(value), ...annotations } : schema;
}

function cleaned(given: JsonSchema): JsonSchema {
  const schema = mapSubschemas(given, cleaned);
  const { format, multipleOf, example, examples } = schema;
  const mended: JsonSchema = {
    ...schema,
    format: FORMATS.find((known) => known === format),
    // In floating point, 19.99 is no multiple of 0.01.
    multipleOf: Number.isInteger(multipleOf) ? multipleOf : undefined,
    examples: examples ?? (example === undefined ? undefined : [example]),
  };
  const kept = keeping(mended, (keyword) => isKept(keyword) && mended[keyword] !== undefined);
  return withNullAsType(withoutOpenTuple(kept));
}

/**
 * Another library's JSON Schema, less what would not compile in a strict validator or would reject more than that
 * library does. `regExps` are the originals of its patterns, by their source.
 */
export const portableSchema = (schema: JsonSchema, regExps: Map<string, RegExp>): JsonSchema =>
  fitted(noted(portablePatterns(cleaned(schema), (source) => regExps.get(source) ?? guessedRegExp(source))));
