import type { JsonSchema } from '../../wire/index.js';
import { annotationsIn, asSchema, assertionsIn, isNever, isOpen, NEVER } from './keywords.js';
import { listedIn, listing, refusedBy, typesOf } from './values.js';

/** Whether null passes. A `$ref` is taken to refuse it. */
export function acceptsNull(subschema: JsonSchema | boolean | undefined): boolean {
  const schema = asSchema(subschema);
  if (schema.$ref || typesOf(schema)?.includes('null') === false || listedIn(schema)?.includes(null) === false) {
    return false;
  }
  const branch = schema.if === undefined ? true : schema[acceptsNull(schema.if as JsonSchema) ? 'then' : 'else'];
  return (
    (schema.not === undefined || !acceptsNull(schema.not)) &&
    (schema.allOf?.every(acceptsNull) ?? true) &&
    (schema.anyOf?.some(acceptsNull) ?? true) &&
    (schema.oneOf === undefined || schema.oneOf.filter(acceptsNull).length === 1) &&
    (branch === true || branch === undefined || acceptsNull(branch as JsonSchema))
  );
}

/** Accepts null as well, by `type` wherever that is enough. */
export function orNull(schema: JsonSchema): JsonSchema {
  if (acceptsNull(schema)) return schema;
  if (isNever(schema)) return { ...annotationsIn(schema), type: 'null' };
  const widened = { ...schema };
  const [types, listed, refused] = [typesOf(schema), listedIn(schema), refusedBy(schema)];
  if (types && !types.includes('null')) widened.type = [...types, 'null'];
  if (listed && !listed.includes(null)) {
    delete widened.const;
    widened.enum = [...listed, null];
  }
  if (refused?.includes(null)) {
    if (refused.length > 1) widened.not = listing(refused.filter((value) => value !== null));
    else delete widened.not;
  }
  if (acceptsNull(widened)) return widened;
  return { ...annotationsIn(schema), anyOf: [...branchesOf(assertionsIn(schema)), { type: 'null' }] };
}

const branchesOf = (schema: JsonSchema): JsonSchema[] =>
  schema.anyOf && Object.keys(schema).length === 1 ? schema.anyOf : [schema];

/** Accepts what any of them accepts. */
export function union(schemas: JsonSchema[]): JsonSchema {
  const branches = schemas.flatMap(branchesOf).filter((branch) => !isNever(branch));
  if (branches.some(isOpen)) return {};
  return branches.length > 1 ? { anyOf: branches } : (branches[0] ?? NEVER);
}
