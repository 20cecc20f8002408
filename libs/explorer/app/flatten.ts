import type { JsonSchema } from '../../client/index.js';
import { isRecord, memberOf, notesIn, pathOf } from '../../client/internal.js';
import { isSame } from './values.js';

const MAX_REF_DEPTH = 20;
/** Depth alone is no limit where each level refers to the next many times. */
const MAX_PARTS = 1000;
export const listOf = <T>(value: T | T[] | undefined): T[] => (value === undefined ? [] : ([value].flat() as T[]));

/** A schema with the notes of its description read into members of their own. */
export interface Noted extends JsonSchema {
  $messages?: { pattern: string; message: string }[];
  $names?: [value: number, name: string][];
  $maxBytes?: number;
  /** A title that names an object's type, and not the property that holds it. */
  $typeName?: string;
}

function noted(schema: JsonSchema): Noted {
  const { description, ...others } = schema;
  if (typeof description !== 'string') return others;
  const { patternMessage: message, names, maxBytes, rest } = notesIn(description);
  return {
    ...others,
    ...(rest && { description: rest }),
    ...(message && schema.pattern && { $messages: [{ pattern: schema.pattern, message }] }),
    ...(names && { $names: names }),
    ...(maxBytes !== undefined && { $maxBytes: maxBytes }),
  };
}

/** Two schemas that both apply, as one. Near enough for drawing: validation uses the real schema. */
export function merge(a: Noted, b: Noted): Noted {
  const merged = { ...b, ...a };
  if (a.$messages && b.$messages) merged.$messages = [...a.$messages, ...b.$messages];
  if (a.required && b.required) merged.required = [...a.required, ...b.required];
  if (a.enum && b.enum) merged.enum = a.enum.filter((value) => b.enum!.includes(value));
  if (a.items && b.items) merged.items = { allOf: [a.items, b.items] };
  if (a.type && b.type) merged.type = listOf(a.type).filter((type) => type !== 'null' || listOf(b.type).includes(type));
  for (const limit of ['minimum', 'maximum', 'minItems', 'maxItems'] as const) {
    const [one, other] = [a[limit], b[limit]];
    if (one !== undefined && other !== undefined)
      merged[limit] = Math[limit.startsWith('min') ? 'max' : 'min'](one, other);
  }
  if (a.properties && b.properties) {
    const names = Object.keys({ ...a.properties, ...b.properties });
    const both = (name: string): JsonSchema => ({
      allOf: [a, b].map((each) => (memberOf(each.properties, name) ?? {}) as JsonSchema),
    });
    merged.properties = Object.fromEntries(names.map((name) => [name, both(name)]));
  }
  return merged;
}

/** A schema with its `$ref` and `allOf` worked in. */
function flatten(schema: unknown, root: JsonSchema, depth = 0, tally = { parts: 0 }): JsonSchema {
  if (!isRecord(schema) || depth > MAX_REF_DEPTH || ++tally.parts > MAX_PARTS) return {};
  const { $ref, allOf = [], ...own } = schema as JsonSchema;
  const parts = [...(typeof $ref === 'string' ? [pathOf($ref).reduce<unknown>(memberOf, root)] : []), ...allOf];
  const whole = parts.map((part) => flatten(part, root, depth + 1, tally)).reduce(merge, noted(own));
  return $ref && whole.properties && !own.title ? { ...whole, $typeName: whole.title } : whole;
}

const isNull = (schema: JsonSchema): boolean => schema.type === 'null' || schema.const === null;

interface Alternatives {
  /** What holds whichever is chosen. */
  schema: Noted;
  /** None, or several. */
  options: JsonSchema[];
  nullable: boolean;
}

/** Reduces `anyOf` and `oneOf` to the alternatives that are worth a person's choice. */
export function alternativesOf(source: unknown, root: JsonSchema, depth = 0): Alternatives {
  const { anyOf, oneOf, ...schema } = flatten(source, root, depth);
  const all = (oneOf ?? anyOf ?? []).map((each) => flatten(each, root));
  // "Or anything" has nothing to draw, and a list can hold what "or one alone" would.
  const options = all.filter(
    (each) => !isNull(each) && Object.keys(each).length && !all.some(({ items }) => isSame(items, each)),
  );
  const nullable = all.some(isNull) || (schema.enum?.includes(null) ?? listOf(schema.type).includes('null'));
  if (options.length !== 1) return { schema, options, nullable };
  const only = alternativesOf(merge(schema, options[0]), root, depth + 1);
  return { ...only, nullable: nullable || only.nullable };
}
