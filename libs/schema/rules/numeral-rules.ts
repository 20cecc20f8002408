import { decimal } from 'validator/lib/alpha.js';
import type { JsonSchema } from '../../wire/index.js';
import { escapeText, NEVER } from '../compose/index.js';
import { exact, HEX, looser, somewhere, whole, type Row, type RuleTable } from './row.js';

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
