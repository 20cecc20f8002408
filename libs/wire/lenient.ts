import { isPattern, type JsonSchema } from './json-schema.js';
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

/** A schema that leaves to the server whatever the two might judge differently. */
export function lenient(schema: JsonSchema): JsonSchema {
  // Below these two, accepting more would refuse more.
  const { format, maxLength, ...copy } = mapSubschemas(schema, (subschema, keyword) =>
    keyword === 'not' || keyword === 'if' ? subschema : lenient(subschema),
  );
  const rules: JsonSchema[] = [];
  const least = format && Object.hasOwn(LEAST_OF_FORMAT, format) ? LEAST_OF_FORMAT[format] : undefined;
  if (least) rules.push({ if: { pattern: least }, else: { format } });
  if (maxLength !== undefined) rules.push({ if: { pattern: VARIATION_SELECTOR }, else: { maxLength } });
  if (copy.pattern && !isPattern(copy.pattern)) delete copy.pattern;
  // Alternatives that only a format told apart now overlap.
  if (copy.oneOf && /"(format|\$ref)":/.test(JSON.stringify(schema.oneOf))) {
    rules.push({ anyOf: copy.oneOf });
    delete copy.oneOf;
  }
  return rules.length ? { ...copy, allOf: [...(copy.allOf ?? []), ...rules] } : copy;
}
