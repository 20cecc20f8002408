/** JSON text for scalars. Each function gives what `JSON.stringify` would, faster for the usual values. */

const FRACTIONS = Array.from({ length: 100 }, (_, hundredths) => String(hundredths / 100).slice(1));

export function numberText(value: number): string {
  if ((value | 0) === value) return `${value | 0}`;
  // Printing a double is slow, and most are amounts of money.
  const hundredths = Math.round(value * 100);
  if (hundredths > 0 && hundredths < 2 ** 31 && hundredths / 100 === value) {
    return `${(hundredths / 100) | 0}${FRACTIONS[hundredths % 100]}`;
  }
  return Number.isFinite(value) ? `${value}` : 'null';
}

const DAY = 86_400_000;
const YEAR_10000 = Date.UTC(10_000, 0);
const [QUOTE, DASH, T, COLON, DOT, Z] = [...'"-T:.Z'].map((character) => character.charCodeAt(0));

const quotient = (value: number, divisor: number): number => (value / divisor) | 0;
const digit = (value: number, place: number): number => 0x30 + (quotient(value, place) % 10);

/** A date in quotes. `toISOString` takes several times as long. */
export function dateText(date: Date): string {
  const time = date.getTime();
  if (!(time >= 0 && time < YEAR_10000)) return Number.isNaN(time) ? 'null' : `"${date.toISOString()}"`;
  const days = quotient(time, DAY);
  const milliseconds = (time - days * DAY) | 0;
  const hour = quotient(milliseconds, 3_600_000);
  const minute = quotient(milliseconds, 60_000) % 60;
  const second = quotient(milliseconds, 1000) % 60;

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

  // prettier-ignore
  return String.fromCharCode(
    QUOTE, digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1),
    DASH, digit(month, 10), digit(month, 1), DASH, digit(day, 10), digit(day, 1),
    T, digit(hour, 10), digit(hour, 1), COLON, digit(minute, 10), digit(minute, 1),
    COLON, digit(second, 10), digit(second, 1),
    DOT, digit(milliseconds, 100), digit(milliseconds, 10), digit(milliseconds, 1), Z, QUOTE,
  );
}
