import { SchemaWalk } from '../../../schema/index.js';
import { MEDIA_TYPES, type JsonSchema, type Link, type UiHint } from '../../../wire/index.js';

type Property = Record<string, unknown>;

const FIELD_TYPES =
  /^(hidden|text|textarea|search|tel|url|email|password|date|month|week|time|datetime-local|number|range|color)$/;
const TYPES_BY_FORMAT: Record<string, string | undefined> = { email: 'email', uri: 'url', date: 'date' };

/** A client reads a `regex` without flags and may anchor it, so a pattern is given only where that keeps its meaning. */
function regexOf({ pattern }: JsonSchema): string | undefined {
  if (pattern === undefined || /\\[pP]\{|\\u\{|[\ud800-\udfff]/.test(pattern)) return undefined;
  const isAnchored = /^\^[^|]*[^\\]\$$/.test(pattern);
  return isAnchored ? pattern : `^[\\s\\S]*?(?:${pattern})[\\s\\S]*$`;
}

function numberRules(schema: JsonSchema, isInteger: boolean): Property {
  const { minimum, maximum, exclusiveMinimum: above, exclusiveMaximum: below, multipleOf } = schema;
  const bounds = (...values: (number | undefined)[]): number[] => values.filter((value) => value !== undefined);
  const lows = bounds(minimum, above !== undefined && isInteger ? Math.floor(above) + 1 : above);
  const highs = bounds(maximum, below !== undefined && isInteger ? Math.ceil(below) - 1 : below);
  return {
    min: lows.length > 0 ? Math.max(...lows) : undefined,
    max: highs.length > 0 ? Math.min(...highs) : undefined,
    step: multipleOf ?? (isInteger ? 1 : undefined),
  };
}

function choicesOf(schema: JsonSchema, types: Set<string>, hint: UiHint | undefined): Property | undefined {
  const { href, value: valueField } = hint?.options ?? {};
  if (href) return { link: { href, type: MEDIA_TYPES.hal }, valueField };
  const listed =
    schema.enum ?? ('const' in schema ? [schema.const] : [...types].join() === 'boolean' ? [true, false] : undefined);
  const values = listed?.filter((value) => typeof value !== 'object') as (string | number | boolean)[] | undefined;
  return values && { inline: values.map((value) => ({ prompt: String(value), value })) };
}

function fieldOf(schema: JsonSchema, hint: UiHint | undefined, value: unknown, required: boolean): Property {
  const isList = schema.items !== undefined;
  // A tuple has `items: false`.
  const single = isList ? schema.items || {} : schema;
  const { types } = new SchemaWalk(single);
  const choices = choicesOf(single, types, hint);
  if (choices) {
    const counts = isList
      ? { minItems: schema.minItems, maxItems: schema.maxItems }
      : { minItems: required ? 1 : 0, maxItems: 1 };
    return {
      options: {
        ...choices,
        ...counts,
        selectedValues: value === undefined || value === null ? undefined : [value].flat(),
      },
    };
  }
  const isNumber = types.size > 0 && [...types].every((type) => type === 'number' || type === 'integer');
  // Nested objects, lists and files have no field type, so only their names are given.
  if (isList || schema.format === 'binary' || !(isNumber || types.has('string'))) return {};

  const widget = hint && FIELD_TYPES.test(hint.widget) ? hint.widget : undefined;
  const [example] = schema.examples ?? [];
  return {
    type: widget ?? (isNumber ? 'number' : (TYPES_BY_FORMAT[schema.format ?? ''] ?? 'text')),
    value: typeof value === 'string' || typeof value === 'number' ? value : undefined,
    placeholder: typeof example === 'string' ? example : undefined,
    ...(isNumber
      ? numberRules(schema, !types.has('number'))
      : { minLength: schema.minLength, maxLength: schema.maxLength, regex: regexOf(schema) }),
  };
}

/** The fields of a template, from the schema that the same link publishes. */
export function propertiesOf({ properties = {}, required = [] }: JsonSchema, { ui, payload }: Link): Property[] {
  return Object.entries(properties).map(([name, schema]) => {
    const isRequired = required.includes(name);
    return {
      name,
      prompt: schema.title,
      required: isRequired || undefined,
      ...fieldOf(schema, ui?.[name], payload?.[name] ?? schema.default, isRequired),
    };
  });
}
