import { mapSubschemas, type JsonSchema, type JsonType } from '../../wire/index.js';
import { annotationsIn, asSchema, assertionsIn, IN_PLACE, keeping, KEYWORD_TYPE, NEVER } from './keywords.js';
import { declares, matchesPattern } from './members.js';
import { asType, commonTypes, sameJson, typesOf } from './values.js';

/** Schemas are never changed once made, so the large parts that narrowing leaves alone are looked at once. */
const alreadyFit = new WeakSet<JsonSchema>();

/**
 * Accepts the same values, in the form that Ajv's strict mode asks for: each keyword under its type, no union but with
 * null, and every required member declared. `context` is what enclosing schemas say of the same value.
 */
export function fitted(schema: JsonSchema, context?: JsonType[]): JsonSchema {
  if (!context && alreadyFit.has(schema)) return schema;
  const own = typesOf(schema);
  const types = commonTypes(own, context);
  if (types?.length === 0) return NEVER;
  if (own && types && types.length > (types.includes('null') ? 2 : 1)) {
    return { ...annotationsIn(schema), anyOf: types.map((type) => fitted({ ...assertionsIn(schema), type })) };
  }
  let fit = types ? withoutIrrelevant(schema, types) : underTypeConditions(schema);
  if (own && types && context && !sameJson(own, types)) fit = { ...fit, type: asType(types) };
  if (tripsAjv(fit)) fit = { ...fit, additionalProperties: true };
  fit = mapSubschemas(declaringRequired(fit), (sub, keyword) =>
    fitted(sub, IN_PLACE.has(keyword) ? types : keyword === 'propertyNames' ? ['string'] : undefined),
  );
  if (!context && fit.properties) alreadyFit.add(fit);
  return fit;
}

/** Ajv makes code that throws for `patternProperties` beside the likes of `anyOf`, without `additionalProperties`. */
const tripsAjv = (schema: JsonSchema): boolean =>
  schema.patternProperties !== undefined &&
  (schema.additionalProperties ?? schema.unevaluatedProperties) === undefined &&
  Object.keys(schema).some((keyword) => IN_PLACE.has(keyword));

/** Drops keywords that speak of a type that the value cannot have. */
function withoutIrrelevant(schema: JsonSchema, types: JsonType[]): JsonSchema {
  const applies = (keyword: string): boolean => {
    const type = KEYWORD_TYPE.get(keyword);
    return !type || types.includes(type) || (type === 'number' && types.includes('integer'));
  };
  return Object.keys(schema).every(applies) ? schema : keeping(schema, applies);
}

export const typesSpokenOf = (schema: JsonSchema): JsonType[] => [
  ...new Set(Object.keys(schema).flatMap((keyword) => KEYWORD_TYPE.get(keyword) ?? [])),
];

/** A keyword with no `type` ignores values of other types. Strict mode wants that written out, with `if` and `then`. */
function underTypeConditions(schema: JsonSchema): JsonSchema {
  const conditions = typesSpokenOf(schema).map((type) => ({
    if: { type },
    then: { type, ...keeping(schema, (keyword) => KEYWORD_TYPE.get(keyword) === type) },
  }));
  if (!conditions.length) return schema;
  const rest = keeping(schema, (keyword) => !KEYWORD_TYPE.has(keyword));
  if (conditions.length === 1 && rest.if === undefined) return { ...rest, ...conditions[0] };
  return { ...rest, allOf: [...(rest.allOf ?? []), ...conditions] };
}

function declaringRequired(schema: JsonSchema): JsonSchema {
  const missing = schema.required?.filter((name) => !declares(schema, name));
  if (!missing?.length) return schema;
  // A name may not be both declared and matched by a pattern.
  if (missing.some((name) => matchesPattern(schema, name))) {
    const { required, ...rest } = schema;
    return { ...rest, allOf: [...(rest.allOf ?? []), { required }] };
  }
  const stubs = missing.map((name) => [name, asSchema(schema.additionalProperties)] as const);
  return { ...schema, properties: { ...schema.properties, ...Object.fromEntries(stubs) } };
}
