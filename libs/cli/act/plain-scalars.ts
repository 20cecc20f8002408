import type { JsonSchema } from '../../wire/index.js';
import { fits } from './fits.js';

/** Makes a value for a schema, and another each time. */
export type Sample = (schema: JsonSchema) => unknown;

const MAX_LENGTH = 10_000;
const WORD_LENGTH = 8;
const PASSWORD_LENGTH = 14;

/** Names and addresses that are reserved for examples, since a handler may write to them or call them. */
const FORMATS = new Map([
  ...['email', 'idn-email'].map((format) => [format, '[a-z]{8}@example\\.com'] as const),
  ...['uri', 'url', 'iri', 'uri-reference'].map((format) => [format, 'https://example\\.com/[a-z]{8}'] as const),
  ...['hostname', 'idn-hostname'].map((format) => [format, '[a-z]{8}\\.example\\.com'] as const),
  ['ipv4', '192\\.0\\.2\\.[1-9][0-9]'],
  ['ipv6', '2001:db8::[1-9][0-9]{3}'],
  ['duration', 'P[1-9]D'],
  ['byte', '[A-Za-z]{8}'],
]);

/** A word if the schema takes one. Any other pattern is left to the generator. */
export function plainString({ allOf, ...schema }: JsonSchema, name: string, sample: Sample): JsonSchema {
  const { format, pattern = '', minLength = 0, maxLength = Infinity } = schema;
  if (minLength > MAX_LENGTH || /\{\d{5}/.test(pattern)) throw new Error(`"${name}" would be too long`);
  // The generator keeps to its range of dates only where there is a time too.
  if (format === 'date') return { const: String(sample({ type: 'string', format: 'date-time' })).slice(0, 10) };
  const isPassword = /password/i.test(`${name} ${format}`);
  const length = Math.min(Math.max(minLength, isPassword ? PASSWORD_LENGTH : WORD_LENGTH), maxLength);
  const formatted = FORMATS.get(format ?? '');
  if (format && !formatted && !isPassword) return { ...schema, type: 'string' };

  const wordsOf = (size: number): string[] => {
    const strong = size > 3 ? [`[A-Z][a-z]{${size - 3}}[1-9]!`] : [];
    const plain = [`[a-z]{${size}}`, `[A-Z][a-z]{${Math.max(size - 1, 0)}}`, `[A-Z]{${size}}`, `[1-9]{${size}}`];
    return isPassword ? [...strong, ...plain] : [...plain, ...strong];
  };
  // The generator cannot read `\p{…}`, so there a shorter word is the only hope.
  const shorter = pattern.includes('\\p{') ? [5, 3, 2].filter((size) => size >= minLength && size < length) : [];
  const candidates = formatted ? [formatted] : [length, ...shorter].flatMap(wordsOf);
  const rules = { pattern, allOf, not: schema.not };
  for (const candidate of candidates) {
    const word = String(sample({ type: 'string', pattern: `^${candidate}$` }));
    if (fits(rules, word)) return { const: word };
  }
  return { ...schema, type: 'string' };
}

/** As near to 1 as the bounds allow, and further off with each turn. */
export function plainNumber(schema: JsonSchema, turn: number): JsonSchema {
  const step = schema.multipleOf ?? 1;
  const low = Math.max(schema.minimum ?? -Infinity, schema.exclusiveMinimum ?? -Infinity);
  const high = Math.min(schema.maximum ?? Infinity, schema.exclusiveMaximum ?? Infinity);
  const first = Math.ceil(low / step) + Number(Math.ceil(low / step) * step === schema.exclusiveMinimum);
  const last = Math.floor(high / step) - Number(Math.floor(high / step) * step === schema.exclusiveMaximum);
  if (first > last) return { ...schema, minimum: low, maximum: high };
  const steps = Math.min(Math.max(first, Math.ceil(1 / step)) + turn ** 2, last);
  return { const: Number((steps * step).toPrecision(15)) };
}
