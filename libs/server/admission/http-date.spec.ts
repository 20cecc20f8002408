import { parseHttpDate } from './http-date.js';

const NOW = Date.parse('2030-06-15T12:00:00Z');

it.each([
  ['Tue, 04 Mar 2025 17:05:09 GMT', '2025-03-04T17:05:09Z'],
  ['Tuesday, 04-Mar-25 17:05:09 GMT', '2025-03-04T17:05:09Z'],
  ['Tue Mar  4 17:05:09 2025', '2025-03-04T17:05:09Z'],
  ['Fri Mar 14 17:05:09 2025', '2025-03-14T17:05:09Z'],
  ['Thu, 01 Jan 1970 00:00:00 GMT', '1970-01-01T00:00:00Z'],
  ['Mon, 01 Jan 0001 00:00:00 GMT', '0001-01-01T00:00:00Z'],
  ['Sat, 31 Dec 2016 23:59:60 GMT', '2017-01-01T00:00:00Z'],
  ['Tuesday, 29-Feb-00 00:00:00 GMT', '2000-02-29T00:00:00Z'],
  ['Saturday, 15-Jun-80 12:00:00 GMT', '2080-06-15T12:00:00Z'],
  ['Sunday, 15-Jun-80 12:00:01 GMT', '1980-06-15T12:00:01Z'],
])('reads %s as %s', (text, time) => {
  expect(parseHttpDate(text, NOW)).toBe(Date.parse(time));
});

it('reads two digits as a year of the next century, once that is near', () => {
  expect(parseHttpDate('Thursday, 01-Jan-05 00:00:00 GMT', Date.parse('2090-01-01'))).toBe(Date.parse('2105-01-01'));
});

it.each([
  '',
  '7',
  '2025-03-04T17:05:09Z',
  'Tue, 04 Mar 2025 17:05:09',
  'Tue, 04 Mar 2025 17:05:09 +0100',
  'tue, 04 mar 2025 17:05:09 gmt',
  'Tue, 4 Mar 2025 17:05:09 GMT',
  'Sat, 29 Feb 2025 17:05:09 GMT',
  'Tue, 00 Mar 2025 17:05:09 GMT',
  'Tue, 04 Mar 2025 24:00:00 GMT',
  'Tue, 04 Mar 2025 17:05:09 GMT, Wed, 05 Mar 2025 17:05:09 GMT',
])('finds no date in "%s"', (text) => {
  expect(parseHttpDate(text, NOW)).toBeUndefined();
});
