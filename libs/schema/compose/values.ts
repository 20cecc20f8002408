import type { JsonSchema, JsonType } from '../../wire/index.js';
import { NEVER } from './keywords.js';

export const typesOf = ({ type }: JsonSchema): JsonType[] | undefined => (typeof type === 'string' ? [type] : type);

export const asType = (types: JsonType[]): JsonType | JsonType[] => (types.length === 1 ? types[0] : types);

export const allows = (types: JsonType[], type: JsonType): boolean =>
  types.includes(type) || (type === 'integer' && types.includes('number'));

/** The types in both lists. No list means every type. */
export function commonTypes(a: JsonType[] | undefined, b: JsonType[] | undefined): JsonType[] | undefined {
  if (!a || !b) return a ?? b;
  return [...a.filter((type) => allows(b, type)), ...b.filter((type) => !a.includes(type) && allows(a, type))].filter(
    (type, index, all) => all.indexOf(type) === index,
  );
}

export function typeOfValue(value: unknown): JsonType {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return Number.isInteger(value) ? 'integer' : (typeof value as JsonType);
}

export function sameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || Array.isArray(a) !== Array.isArray(b)) return false;
  const entries = Object.entries(a);
  return (
    entries.length === Object.keys(b).length &&
    entries.every(([key, value]) => Object.hasOwn(b, key) && sameJson(value, (b as Record<string, unknown>)[key]))
  );
}

export const holds = (values: unknown[], value: unknown): boolean => values.some((other) => sameJson(other, value));

/** The values of its `const` or `enum`. */
export function listedIn(schema: JsonSchema): unknown[] | undefined {
  if (schema.const === undefined) return schema.enum;
  return schema.enum && !holds(schema.enum, schema.const) ? [] : [schema.const];
}

/** The values that its `not` lists, if that says nothing else. */
export const refusedBy = ({ not }: JsonSchema): unknown[] | undefined =>
  not && Object.keys(not).length === 1 ? listedIn(not) : undefined;

export const listing = (values: unknown[]): JsonSchema =>
  values.length === 1 ? { const: values[0] } : { enum: values };

/** Accepts these values alone, and names their type where they have one. */
export function among(values: unknown[]): JsonSchema {
  const distinct = [...new Set(values)];
  if (!distinct.length) return NEVER;
  const types = new Set(distinct.map(typeOfValue));
  if (types.has('number')) types.delete('integer');
  const nullable = types.delete('null');
  if (types.size > 1) return { enum: distinct };
  return { type: asType(nullable ? [...types, 'null'] : [...types]), enum: distinct };
}
