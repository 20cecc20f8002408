// Scalars as JSON, straight to bytes. Each function writes what `JSON.stringify` would, and gives where it ends.

/** No number or date takes more bytes. */
export const LONGEST_SCALAR = 32;

const [QUOTE, DASH, T, COLON, DOT, Z, ZERO] = [...'"-T:.Z0'].map((character) => character.charCodeAt(0));
const DAY = 86_400_000;
const YEAR_10000 = Date.UTC(10_000, 0);

const quotient = (value: number, divisor: number): number => (value / divisor) | 0;

export function writeAscii(bytes: Uint8Array, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
  return at + text.length;
}

/** A whole number from 0 to 2^31, with zeros in front if it has fewer digits. */
function writeDigits(bytes: Uint8Array, at: number, value: number, digits: number): number {
  for (let index = at + digits - 1, rest = value; index >= at; index--, rest = quotient(rest, 10))
    bytes[index] = ZERO + (rest % 10);
  return at + digits;
}

function writeWhole(bytes: Uint8Array, at: number, value: number): number {
  let digits = 1;
  for (let rest = value; rest >= 10; rest = quotient(rest, 10)) digits++;
  return writeDigits(bytes, at, value, digits);
}

export function writeNumber(bytes: Uint8Array, at: number, value: number): number {
  if ((value | 0) === value && value >= 0) return writeWhole(bytes, at, value | 0);
  // Printing a double is slow, and most are amounts of money.
  const rounded = Math.round(value * 100);
  if (!(rounded > 0 && rounded < 2 ** 31 && rounded / 100 === value))
    return writeAscii(bytes, at, Number.isFinite(value) ? `${value}` : 'null');
  const hundredths = (rounded | 0) % 100;
  const end = writeWhole(bytes, at, quotient(rounded | 0, 100));
  bytes[end] = DOT;
  return hundredths % 10 === 0
    ? writeDigits(bytes, end + 1, quotient(hundredths, 10), 1)
    : writeDigits(bytes, end + 1, hundredths, 2);
}

function writeTwoDigits(bytes: Uint8Array, at: number, before: number, value: number): void {
  bytes[at] = before;
  bytes[at + 1] = ZERO + quotient(value, 10);
  bytes[at + 2] = ZERO + (value % 10);
}

/** `toISOString` takes several times as long. */
export function writeDate(bytes: Uint8Array, at: number, date: Date): number {
  const time = date.getTime();
  if (!(time >= 0 && time < YEAR_10000))
    return writeAscii(bytes, at, Number.isNaN(time) ? 'null' : `"${date.toISOString()}"`);
  const days = quotient(time, DAY);
  const milliseconds = (time - days * DAY) | 0;

  // The calendar repeats every 146,097 days. Years are counted from 1 March of year 0, so that a leap day comes last.
  const era = quotient(days + 719_468, 146_097);
  const dayOfEra = days + 719_468 - era * 146_097;
  const leapDays = quotient(dayOfEra, 1460) - quotient(dayOfEra, 36_524) + quotient(dayOfEra, 146_096);
  const yearOfEra = quotient(dayOfEra - leapDays, 365);
  const dayOfYear = dayOfEra - (365 * yearOfEra + quotient(yearOfEra, 4) - quotient(yearOfEra, 100));
  const fromMarch = quotient(5 * dayOfYear + 2, 153);
  const day = dayOfYear - quotient(153 * fromMarch + 2, 5) + 1;
  const month = fromMarch < 10 ? fromMarch + 3 : fromMarch - 9;
  const year = era * 400 + yearOfEra + (month <= 2 ? 1 : 0);

  bytes[at] = QUOTE;
  writeDigits(bytes, at + 1, year, 4);
  writeTwoDigits(bytes, at + 5, DASH, month);
  writeTwoDigits(bytes, at + 8, DASH, day);
  writeTwoDigits(bytes, at + 11, T, quotient(milliseconds, 3_600_000));
  writeTwoDigits(bytes, at + 14, COLON, quotient(milliseconds, 60_000) % 60);
  writeTwoDigits(bytes, at + 17, COLON, quotient(milliseconds, 1000) % 60);
  bytes[at + 20] = DOT;
  writeDigits(bytes, at + 21, milliseconds % 1000, 3);
  bytes[at + 24] = Z;
  bytes[at + 25] = QUOTE;
  return at + 26;
}
