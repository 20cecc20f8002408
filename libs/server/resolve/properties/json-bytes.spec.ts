import fc from 'fast-check';
import { LONGEST_SCALAR, writeDate, writeNumber } from './json-bytes.js';

const bytes = Buffer.alloc(3 + LONGEST_SCALAR);
const numberText = (value: number) => bytes.toString('latin1', 3, writeNumber(bytes, 3, value));
const dateText = (value: Date) => bytes.toString('latin1', 3, writeDate(bytes, 3, value));

const settings = { seed: 7, numRuns: 2000 * Number(process.env.PROPERTY_SCALE ?? 1) };
const agrees = <T>(values: fc.Arbitrary<T>, write: (value: T) => string) =>
  fc.assert(
    fc.property(values, (value) => write(value) === JSON.stringify(value)),
    settings,
  );

describe('gives what JSON.stringify gives', () => {
  it('for numbers', () => {
    const decimals = fc.tuple(fc.oneof(fc.integer(), fc.maxSafeInteger()), fc.constantFrom(1, 10, 100, 1000));
    agrees(
      fc.oneof(
        fc.double(),
        decimals.map(([digits, scale]) => digits / scale),
      ),
      numberText,
    );
  });

  it('for dates', () => {
    agrees(fc.oneof(fc.date(), fc.date({ min: new Date(-5), max: new Date(Date.UTC(10_000, 0) + 5) })), dateText);
  });

  it('for the last moment of every day of a cycle of the calendar', () => {
    const days = Array.from({ length: 146_097 }, (_, day) => new Date((day + 1) * 86_400_000 - 1));
    expect(days.filter((date) => dateText(date) !== JSON.stringify(date))).toEqual([]);
  });
});
