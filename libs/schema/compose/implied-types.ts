import { mapSubschemas, type JsonSchema, type JsonType } from '../../wire/index.js';
import { typesSpokenOf } from './fitted.js';
import { IN_PLACE } from './keywords.js';
import { asType, listedIn, typesOf } from './values.js';

/** Gives a keyword without a type the type that it speaks of, at any depth: `{ maximum: 5 }` then refuses `"9"`. */
export function withImpliedTypes(schema: JsonSchema): JsonSchema {
  const inner = mapSubschemas(schema, (subschema, keyword) =>
    IN_PLACE.has(keyword) ? subschema : withImpliedTypes(subschema),
  );
  const types: JsonType[] = (typesOf(schema) ?? listedIn(schema)) ? [] : typesSpokenOf(schema);
  return types.length ? { type: asType(types), ...inner } : inner;
}
