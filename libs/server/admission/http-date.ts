const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const DAY_NAME = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)';
const LONG_DAY_NAME = '(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day';
const MONTH = `(?<month>${MONTHS.join('|')})`;
const TIME = '(?<hour>[01]\\d|2[0-3]):(?<minute>[0-5]\\d):(?<second>[0-5]\\d|60)';

/** RFC 9110, section 5.6.7. `Date.parse` finds a date in almost any text, and reads the third in local time. */
const FORMATS = [
  `${DAY_NAME}, (?<day>\\d\\d) ${MONTH} (?<year>\\d{4}) ${TIME} GMT`,
  `${LONG_DAY_NAME}, (?<day>\\d\\d)-${MONTH}-(?<year>\\d\\d) ${TIME} GMT`,
  `${DAY_NAME} ${MONTH} (?<day>[ \\d]\\d) ${TIME} (?<year>\\d{4})`,
].map((format) => new RegExp(`^${format}$`));

/** A year of two digits is the latest that puts the date no more than 50 years ahead. */
function fullYearOf(digits: number, timeIn: (year: number) => number, now: number): number {
  const limit = new Date(now);
  limit.setUTCFullYear(limit.getUTCFullYear() + 50);
  const year = Math.floor(limit.getUTCFullYear() / 100) * 100 + digits;
  return timeIn(year) > limit.getTime() ? year - 100 : year;
}

/** In milliseconds. Undefined for text that is no HTTP date. */
export function parseHttpDate(text: string, now: number = Date.now()): number | undefined {
  const parts = FORMATS.map((format) => format.exec(text)?.groups).find(Boolean);
  if (!parts) return undefined;
  const [day, digits] = [Number(parts.day), Number(parts.year)];
  const seconds = (Number(parts.hour) * 60 + Number(parts.minute)) * 60 + Number(parts.second);
  const midnightIn = (year: number): number => new Date(0).setUTCFullYear(year, MONTHS.indexOf(parts.month), day);
  const timeIn = (year: number): number => midnightIn(year) + seconds * 1000;

  const year = parts.year.length === 2 ? fullYearOf(digits, timeIn, now) : digits;
  return new Date(midnightIn(year)).getUTCDate() === day ? timeIn(year) : undefined;
}
