import { isRecord } from './is-record.js';
import type { JsonSchema } from './json-schema.js';

const HOLDS_SCHEMAS =
  /^((all|any|one)Of|not|if|then|else|contains|propertyNames|items|(prefix|additional|unevaluated)(Items|Properties))$/;
const HOLDS_SCHEMAS_BY_NAME = /^(\$defs|definitions|properties|patternProperties|dependentSchemas|dependencies)$/;

/** A copy of a schema with each direct subschema replaced. Data, as in `const` or `default`, is no subschema. */
export function mapSubschemas(
  schema: JsonSchema,
  replace: (subschema: JsonSchema, keyword: string) => JsonSchema,
): JsonSchema {
  const entries = Object.entries(schema).map(([keyword, value]): [string, unknown] => {
    const map = (each: unknown): unknown =>
      Array.isArray(each) ? each.map(map) : isRecord(each) ? replace(each, keyword) : each;
    if (HOLDS_SCHEMAS.test(keyword)) return [keyword, map(value)];
    if (!HOLDS_SCHEMAS_BY_NAME.test(keyword) || !isRecord(value)) return [keyword, value];
    return [keyword, Object.fromEntries(Object.entries(value).map(([name, each]) => [name, map(each)]))];
  });
  return Object.fromEntries(entries);
}
