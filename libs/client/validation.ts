import { Validator } from '@cfworker/json-schema';
import { violationsFrom, type JsonSchema, type Violation } from '../wire/index.js';
import { asJson, memberOf } from './json.js';
import { mapSubschemas } from './subschemas.js';

// Validators disagree about formats: "josé@exämple.com" is an address to one and not to another.
// So a format refuses only what lacks the pattern here, which all of them would refuse.
const LEAST_OF_FORMAT: Record<string, string> = {
  email: '[^]@[^]',
  date: '\\d',
  time: '\\d',
  'date-time': '\\d',
  uri: ':',
  uuid: '[\\dA-Fa-f]{8}',
  ipv4: '\\d\\.\\d',
  ipv6: ':',
};
// The server does not count these in a string's length.
const VARIATION_SELECTOR = '\\uFE0E|\\uFE0F';

function compiles(pattern: string): boolean {
  try {
    return !!new RegExp(pattern, 'u');
  } catch {
    return false;
  }
}

/** A copy of a schema that leaves to the server whatever the two might judge differently. */
function lenient(schema: JsonSchema): JsonSchema {
  // Below these two, accepting more would refuse more.
  const { format, maxLength, ...copy } = mapSubschemas(schema, (subschema, keyword) =>
    keyword === 'not' || keyword === 'if' ? structuredClone(subschema) : lenient(subschema),
  );
  const rules: JsonSchema[] = [];
  const least = memberOf(LEAST_OF_FORMAT, format ?? '');
  if (least) rules.push({ if: { pattern: least }, else: { format } });
  if (maxLength !== undefined) rules.push({ if: { pattern: VARIATION_SELECTOR }, else: { maxLength } });
  if (copy.pattern && !compiles(copy.pattern)) delete copy.pattern;
  // Alternatives that only a format told apart now overlap.
  if (copy.oneOf && /"(format|\$ref)":/.test(JSON.stringify(schema.oneOf))) {
    rules.push({ anyOf: copy.oneOf });
    delete copy.oneOf;
  }
  return rules.length ? { ...copy, allOf: [...(copy.allOf ?? []), ...rules] } : copy;
}

/** Why a value, as JSON would carry it, breaks a self-contained schema. A file counts as a string. */
export function violationsOf(schema: JsonSchema, value: unknown): Violation[] {
  const draft = /draft-0([467])/.exec(schema.$schema ?? '')?.[1];
  const validator = new Validator(lenient(schema), draft ? (draft === '4' ? '4' : '7') : '2020-12', false);
  return violationsFrom(validator.validate(asJson(value)).errors);
}
