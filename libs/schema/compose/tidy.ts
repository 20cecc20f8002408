import type { JsonSchema } from '../../wire/index.js';
import { NEVER } from './keywords.js';
import { allows, asType, holds, listedIn, listing, refusedBy, typeOfValue, typesOf } from './values.js';

/** Removes what a merge has made redundant, such as the weaker of two bounds. It changes its argument. */
export function tidy(schema: JsonSchema): JsonSchema {
  keepTighter(schema, 'minimum', 'exclusiveMinimum', 1);
  keepTighter(schema, 'maximum', 'exclusiveMaximum', -1);
  const listed = listedIn(schema);
  return listed ? tidyList(schema, listed) : tidyRefusals(schema);
}

function keepTighter(schema: JsonSchema, inclusive: string, exclusive: string, direction: 1 | -1): void {
  const [closed, open] = [schema[inclusive], schema[exclusive]];
  if (typeof closed !== 'number' || typeof open !== 'number') return;
  delete schema[closed * direction > open * direction ? exclusive : inclusive];
}

function tidyList(schema: JsonSchema, listed: unknown[]): JsonSchema {
  const types = typesOf(schema);
  const refused = refusedBy(schema);
  const values = listed.filter(
    (value) => (!types || allows(types, typeOfValue(value))) && !(refused && holds(refused, value)),
  );
  if (!values.length) return NEVER;
  if (refused) delete schema.not;
  if (schema.const === undefined) schema.enum = values;
  else delete schema.enum;
  if (types) schema.type = asType(types.filter((type) => values.some((value) => allows([type], typeOfValue(value)))));
  return schema;
}

function tidyRefusals(schema: JsonSchema): JsonSchema {
  const types = typesOf(schema);
  const refused = refusedBy(schema);
  if (!types || !refused) return schema;
  const remaining = refused.includes(null) ? types.filter((type) => type !== 'null') : types;
  if (!remaining.length) return NEVER;
  schema.type = asType(remaining);
  if (refused.includes('') && types.includes('string')) schema.minLength = Math.max(schema.minLength ?? 0, 1);
  const values = refused.filter((value) => value !== '' && allows(remaining, typeOfValue(value)));
  if (values.length) schema.not = listing(values);
  else delete schema.not;
  return schema;
}
