import { alpha, alphanumeric, decimal } from 'validator/lib/alpha.js';
import type { JsonSchema } from '../../wire/index.js';
import { escapeText, NEVER, portablePattern } from '../compose/index.js';
import { exact, HEX, looser, somewhere, TEXT, whole, type Row, type RuleTable } from './row.js';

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
    aside: 'Half of a surrogate pair may pass. Without `u` the server takes an astral character for two.',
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
    aside: 'The server takes an astral character for two.',
  },
  IsJSON: looser({ type: 'string', pattern: '^\\s*[\\[{]', contentMediaType: 'application/json' }, 'that it parses'),
};

interface Decimal {
  force_decimal?: boolean;
  decimal_digits?: string;
  locale?: string;
}

function decimalText([options]: [Decimal?]): JsonSchema {
  const { force_decimal: forced, decimal_digits: digits = '1,', locale = 'en-US' } = options ?? {};
  if (!/^\d+(,\d*)?$/.test(digits)) return forced ? NEVER : whole('[+-]?\\d+');
  const fraction = `${escapeText(decimal[locale] ?? '.')}\\d${digits === '1,' ? '+' : `{${digits}}`}`;
  return whole(forced ? `[+-]?\\d*${fraction}` : `[+-]?(?:\\d+|\\d*${fraction})`);
}

const LATITUDE = '[+-]?(?:90(?:\\.0+)?|[1-8]?\\d(?:\\.\\d+)?)';
const LONGITUDE = '\\s?[+-]?(?:180(?:\\.0+)?|(?:1[0-7]\\d|\\d\\d?)(?:\\.\\d+)?)';

const degrees = (limit: number, pattern: string): Row => ({
  schema: () => ({ anyOf: [{ type: 'number', minimum: -limit, maximum: limit }, whole(pattern)] }),
  aside: 'The server refuses a number so small that it prints with an exponent.',
});

export const numeralRules: RuleTable = {
  IsBooleanString: exact({ type: 'string', enum: ['true', 'false', '1', '0'] }),
  IsNumberString: {
    schema: ([options]: [{ no_symbols?: boolean; locale?: string }?]) =>
      options?.no_symbols ? whole('\\d+') : decimalText([{ locale: options?.locale }]),
  },
  IsDecimal: { schema: decimalText },
  IsCurrency: looser(somewhere('\\d'), 'the layout of the amount'),
  IsHexadecimal: exact(whole(`(?:0[HXhx])?${HEX}+`)),
  IsOctal: exact(whole('(?:0[Oo])?[0-7]+')),
  IsPort: {
    // Older versions of validator let leading zeros pass.
    schema: (_, passes) =>
      whole(
        `(?:[+-]?0|\\+?${passes('080') ? '0*' : ''}(?:[1-9]\\d{0,3}|[1-5]\\d{4}|6[0-4]\\d{3}|65[0-4]\\d\\d|655[0-2]\\d|6553[0-5]))`,
      ),
  },
  IsLatitude: degrees(90, LATITUDE),
  IsLongitude: degrees(180, LONGITUDE),
  IsLatLong: exact(whole(`(?:${LATITUDE},${LONGITUDE}|\\(${LATITUDE},${LONGITUDE}\\))(?:,[\\s\\S]*)?`)),
};
