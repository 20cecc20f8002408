import { jest } from '@jest/globals';
import { Allow } from 'class-validator';
import { classWith } from '../../../test/support/pipe-oracle.js';
import { inputSchema } from './index.js';

function defaultOf(initial: () => unknown): unknown {
  const dto = classWith({ at: { decorators: [Allow()], initial } });
  return inputSchema(dto, { validations: [{}] }).properties!.at.default;
}

afterEach(() => void jest.useRealTimers());

describe.each(['2021-02-06T04:05:06.007Z', '2027-01-15T08:00:00Z', '2040-06-01T00:00:00Z'])('on %s', (today) => {
  beforeEach(() => void jest.useFakeTimers({ now: new Date(today) }));

  it.each([1_800_000_000, 1_800_000_000_000, 2027])('shows the constant %d', (constant) => {
    expect(defaultOf(() => constant)).toBe(constant);
  });

  it.each([
    () => Date.now(),
    () => Math.floor(Date.now() / 1000) + 10 * 365 * 24 * 3600,
    () => new Date(),
    () => new Date().getFullYear(),
    () => new Date().toDateString(),
    () => Date(),
    () => ({ until: [Date.now()] }),
  ])('does not show %s', (initial) => expect(defaultOf(initial)).toBeUndefined());

  it('shows a fixed time', () => expect(defaultOf(() => new Date(5000).getTime())).toBe(5000));
});

it('does not show a time that was read as the module loaded', () => {
  const loaded = Date.now();
  expect([defaultOf(() => loaded), defaultOf(() => Math.floor(loaded / 1000))]).toEqual([undefined, undefined]);
});

it('puts the clock back, also after a constructor that throws', () => {
  const real = Date;
  defaultOf(() => {
    if (new Date().getFullYear() === 2021) throw new Error('The clock moved backwards');
    return 1;
  });
  expect(Date).toBe(real);
});
