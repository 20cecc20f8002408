import type { Resource } from '../../client/index.js';
import { isRecord, memberOf } from '../../client/internal.js';
import { Digits, exactly, stringifyExactly } from './exact-json.js';

export const isAbsent = (value: unknown): value is null | undefined => value === undefined || value === null;

/** What a form shows as empty. */
export const isBlank = (value: unknown): boolean =>
  isAbsent(value) || value === '' || (Array.isArray(value) && !value.length);

/** An object of JSON's, and not a file or another instance that stands for one value. */
export const isPlain = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null;

/** The order of members does not count, nor does one that is `undefined`. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a instanceof Digits && b instanceof Digits) return a.text === b.text;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => isSame(item, b[at]));
  if (!isPlain(a) || !isPlain(b)) return a === b;
  return Object.keys({ ...a, ...b }).every((name) => isSame(memberOf(a, name), memberOf(b, name)));
}

/** An object without the members that are `undefined`. */
export const objectOf = (names: Iterable<string>, member: (name: string) => unknown): Record<string, unknown> =>
  Object.fromEntries([...names].map((name) => [name, member(name)] as const).filter(([, each]) => each !== undefined));

/** A resource's data, with its numbers as the server wrote them. */
export function dataOf({ data, document }: Resource<unknown>): unknown {
  const exact = exactly(document);
  if (exact === document) return data;
  return isPlain(data) ? objectOf(Object.keys(data), (name) => memberOf(exact, name)) : exact;
}

/** The same value with ordinary numbers, for what only judges it. */
export function rounded(value: unknown): unknown {
  if (value instanceof Digits) return Number(value.text);
  if (Array.isArray(value)) return value.map(rounded);
  return isPlain(value) ? objectOf(Object.keys(value), (name) => rounded(value[name])) : value;
}

export const textOf = (value: unknown): string =>
  isAbsent(value) ? '' : typeof value === 'string' ? value : stringifyExactly(value);

/** The day of a moment at midnight UTC, which is how a `Date` holds a day. West of there it would show as the day before. */
export const dayOf = (value: unknown): string | undefined =>
  /^(\d{4}-\d\d-\d\d)T00:00:00(\.0+)?Z$/.exec(textOf(value))?.[1];

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
