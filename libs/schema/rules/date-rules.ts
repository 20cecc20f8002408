import type { JsonSchema } from '../../wire/index.js';
import { NEVER } from '../compose/index.js';
import { exact, whole, type Row, type RuleTable } from './row.js';

const MONTH = '(?:0[1-9]|1[0-2])';
const DAY = '(?:0[1-9]|[12]\\d|3[01])';
const HOUR = '(?:[01]\\d|2[0-3])';
const SIXTY = '[0-5]\\d';

/** The texts that `new Date` reads as ISO 8601. `format: date-time` would refuse a day alone, and a local time. */
export const DATE_TEXT: JsonSchema = whole(
  `(?:[+-]\\d\\d)?\\d{4}(?:-${MONTH}(?:-${DAY})?)?` +
    `(?:[Tt ](?:${HOUR}:${SIXTY}(?::${SIXTY}(?:\\.\\d+)?)?|24:00(?::00(?:\\.0+)?)?)(?:[Zz]|[+-]${HOUR}:?${SIXTY})?)?`,
);

type IsoOptions = [{ strict?: boolean; strictSeparator?: boolean }?];

function iso8601([options]: IsoOptions): JsonSchema {
  const ordinal = '(?:00[1-9]|0[1-9]\\d|[12]\\d\\d|3[0-5]\\d|36[1-6])';
  const day = `(?:-${MONTH}(?:-${DAY})?|${MONTH}${DAY}?|-?W(?:[0-4]\\d|5[0-3])(?:-?[1-7])?|-?${ordinal})`;
  const fraction = '(?:[.,]\\d+)?';
  const clock = `(?:(?:${HOUR}(?::?${SIXTY})?|24:?00)${fraction})?(?::?${SIXTY}${fraction})?`;
  const time = `${options?.strictSeparator ? 'T' : '[T\\s]'}${clock}(?:[Zz]|[+-]${HOUR}:?(?:${SIXTY})?)?`;
  return whole(`[+-]?\\d{4}(?:${day}(?:${time})?)?`);
}

const ISO_8601: Row = {
  schema: iso8601,
  unsaid: 'that the day exists',
  only: { with: '`strict`', test: ([options]: IsoOptions) => options?.strict === true },
  aside: 'The server also refuses a few mixtures of the basic and the extended form.',
  widget: 'date-time',
};

/** JSON has no Date. Where a property is converted to one, `DATE_TEXT` takes the place of this schema. */
const ON_DATES: Row = {
  schema: () => NEVER,
  aside: 'Needs `@Type(() => Date)` or implicit conversion, and is then ISO 8601 text. Without, nothing passes.',
};

export const dateRules: RuleTable = {
  IsDate: ON_DATES,
  // The limit is not named: it is often the time at which the server started.
  MinDate: { ...ON_DATES, unsaid: 'the earliest date' },
  MaxDate: { ...ON_DATES, unsaid: 'the latest date' },
  IsDateString: ISO_8601,
  IsISO8601: ISO_8601,
  IsRFC3339: {
    schema: () => ({ type: 'string', format: 'date-time', pattern: '(?:[Zz]|[+-]\\d\\d:\\d\\d)$' }),
    aside: 'The format also refuses a day or a leap second that does not exist.',
  },
  IsMilitaryTime: exact(whole(`${HOUR}:?${SIXTY}`)),
};
