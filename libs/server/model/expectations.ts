import { inspect } from 'node:util';
import { isRecord } from '../../wire/index.js';
import type { Findings } from './findings.js';

/** What an option must be, in words and as a test. */
export type Expectation = readonly [description: string, test: (value: unknown) => boolean];

export const isFunction = (value: unknown): boolean => typeof value === 'function';
export const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';
export const isListOf = (value: unknown, test: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && value.every(test);

export const A_BOOLEAN: Expectation = ['true or false', (value) => typeof value === 'boolean'];
export const A_FUNCTION: Expectation = ['a function', isFunction];
export const A_CLASS: Expectation = ['a class', isFunction];
export const AN_OBJECT: Expectation = ['an object', isRecord];
export const TEXT: Expectation = ['text', isText];
export const A_COUNT: Expectation = [
  'a whole number from 1',
  (value) => Number.isInteger(value) && (value as number) > 0,
];
export const oneOf = (...values: unknown[]): Expectation => [
  values.map((value) => inspect(value)).join(' or '),
  (value) => values.includes(value),
];

/** Reports each option that is unknown or wrong, and returns the rest. */
export function checked<T extends object>(
  where: string,
  given: T,
  expected: Record<keyof T, Expectation>,
  findings: Findings,
): T {
  if (!isRecord(given)) {
    findings.problem(where, `its options are ${inspect(given)}.`, 'Give it an object.');
    return {} as T;
  }
  const sound = Object.entries(given).filter(([name, value]) => {
    if (!Object.hasOwn(expected, name)) {
      findings.problem(where, `there is no option "${name}".`, `The options are ${Object.keys(expected).join(', ')}.`);
      return false;
    }
    if (value === undefined) return false;
    const [description, test] = expected[name as keyof T];
    if (!test(value)) findings.problem(where, `${name} is ${inspect(value)}.`, `It must be ${description}.`);
    return test(value);
  });
  return Object.fromEntries(sound) as T;
}
