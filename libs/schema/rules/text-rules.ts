import { alpha, alphanumeric } from 'validator/lib/alpha.js';
import type { JsonSchema } from '../../wire/index.js';
import { escapeText, portablePattern } from '../compose/index.js';
import { exact, looser, somewhere, TEXT, whole, type Row, type RuleTable } from './row.js';

function length(min: number | undefined, max: number | undefined): JsonSchema {
  const schema: JsonSchema = { type: 'string' };
  if (min !== undefined && min > 0) schema.minLength = Math.ceil(min);
  if (max !== undefined && Number.isFinite(max)) schema.maxLength = Math.max(0, Math.floor(max));
  return schema;
}

type Matching = [RegExp | string, string?];

const regExpOf = ([pattern, flags]: Matching): RegExp =>
  typeof pattern === 'string' ? new RegExp(pattern, flags) : pattern;

const lettersOf = (alphabets: Record<string, RegExp | undefined>): Row => ({
  schema: ([locale = 'en-US']: [string?]) => somewhere(alphabets[locale]?.source ?? ''),
  flags: ([locale = 'en-US']: [string?]) => alphabets[locale]?.flags ?? '',
});

const HALF_WIDTH = ' -~\\uff61-\\uffdc\\uffe8-\\uffee';
const OTHER_LETTERS = 'the case of letters beyond Latin-1';
const SELECTORS = 'The schema counts variation selectors, and the server does not.';

interface Strength {
  minLength?: number;
  minLowercase?: number;
  minUppercase?: number;
  minNumbers?: number;
  minSymbols?: number;
  returnScore?: boolean;
}

function strongPassword([options]: [Strength?]): JsonSchema {
  if (options?.returnScore) return TEXT;
  const { minLength = 8, minLowercase = 1, minUppercase = 1, minNumbers = 1, minSymbols = 1 } = options ?? {};
  const needs = Object.entries({
    'a-z': minLowercase,
    'A-Z': minUppercase,
    '0-9': minNumbers,
    ' -/:-@\\[-`{-~£': minSymbols,
  })
    .filter(([, count]) => count > 0)
    .map(([set, count]) => (count > 1 ? `(?=(?:[^${set}]*[${set}]){${count}})` : `(?=[^${set}]*[${set}])`));
  return { ...length(minLength, undefined), ...(needs.length ? { pattern: `^${needs.join('')}` } : {}) };
}

export const textRules: RuleTable = {
  Length: { schema: ([min, max]: [number, number?]) => length(min, max), aside: SELECTORS },
  MinLength: { schema: ([min]: [number]) => length(min, undefined), aside: SELECTORS },
  MaxLength: { schema: ([max]: [number]) => length(undefined, max), aside: SELECTORS },
  IsByteLength: { schema: ([min, max]: [number, number?]) => length(min / 4, max), unsaid: 'the length in bytes' },
  Matches: {
    schema: (constraints: Matching) => somewhere(regExpOf(constraints).source),
    flags: (constraints: Matching) => regExpOf(constraints).flags,
    unsaid: 'a pattern',
    only: {
      with: '[syntax that some language lacks](#patterns)',
      test: (constraints: Matching) => portablePattern(regExpOf(constraints)).loose,
    },
    aside: 'Half of a surrogate pair may pass. Without `u`, the server [counts an emoji as two](#differences).',
  },
  // The server splits the text at the seed, so the empty one is found only between two characters.
  Contains: {
    schema: ([seed]: [string]) => (seed === '' ? length(2, undefined) : somewhere(escapeText(String(seed)))),
  },
  NotContains: {
    schema: ([seed]: [string]) =>
      seed === '' ? length(0, 1) : { type: 'string', not: somewhere(escapeText(String(seed))) },
  },
  IsAlpha: lettersOf(alpha),
  IsAlphanumeric: lettersOf(alphanumeric),
  IsAscii: exact(whole('[\\x00-\\x7f]+')),
  IsLowercase: looser(whole('\\P{Changes_When_Lowercased}*'), OTHER_LETTERS),
  IsUppercase: looser(whole('\\P{Changes_When_Uppercased}*'), OTHER_LETTERS),
  IsMultibyte: exact(somewhere('[^\\x00-\\x7f]')),
  IsSurrogatePair: { ...exact(somewhere('[^\\x00-\\uffff]')), aside: 'Half of a pair passes too.' },
  IsFullWidth: exact(somewhere(`[^${HALF_WIDTH}]`)),
  IsHalfWidth: exact(somewhere(`[${HALF_WIDTH}]`)),
  IsVariableWidth: exact(somewhere(`[${HALF_WIDTH}][^${HALF_WIDTH}]|[^${HALF_WIDTH}][${HALF_WIDTH}]`)),
  IsStrongPassword: {
    schema: strongPassword,
    unsaid: 'the score',
    only: { with: '`returnScore`', test: ([options]: [Strength?]) => options?.returnScore === true },
    aside: 'The server [counts an emoji as two](#differences).',
  },
  IsJSON: looser({ type: 'string', pattern: '^\\s*[\\[{]', contentMediaType: 'application/json' }, 'that it parses'),
};
