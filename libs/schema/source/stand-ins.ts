// Each stand-in is one of a kind of values. An operation that could tell two of a kind apart throws `Unreadable`, so
// what a function does with the stand-in, it does with them all.

/** The function does something that is not understood. */
export class Unreadable extends Error {}

/** The function would throw. */
export class WouldThrow extends Error {}

const TEXT_METHODS = ['trim', 'trimStart', 'trimEnd', 'toLowerCase', 'toUpperCase', 'normalize'] as const;
export type TextMethod = (typeof TEXT_METHODS)[number];

/** Text after these calls. Blank text is nothing but white space. */
export class Text {
  constructor(
    readonly kind: 'empty' | 'blank' | 'visible',
    readonly calls: TextMethod[] = [],
  ) {}
}

/** Any number but 0, or any object. Of its members, only those that are listed are known. */
class Opaque {
  constructor(
    readonly type: 'number' | 'object',
    readonly members?: Map<string, unknown>,
  ) {}
}

class Method {
  constructor(readonly name: TextMethod) {}
}

/** It may be passed around, but not looked at. */
const UNKNOWN = Symbol('unknown');

/** What `call` is on a method: `trim?.()` becomes `trim.call(value)` for an old target. */
const CALL = Symbol('call');

/** With `undefined`, `null`, `0`, `false` and `true`, these stand for every value. */
export const EMPTY = new Text('empty');
export const BLANK = new Text('blank');
export const VISIBLE = new Text('visible');
export const NUMBER = new Opaque('number');
export const OBJECT = new Opaque('object');

/** An object of which a function may read one member. */
export const holding = (name: string, value: unknown): Opaque => new Opaque('object', new Map([[name, value]]));

export const isTrimming = (method: TextMethod): boolean => method.startsWith('trim');

export function typeOf(value: unknown): string {
  if (typeof value === 'symbol') throw new Unreadable();
  if (value instanceof Text) return 'string';
  if (value instanceof Method) return 'function';
  return value instanceof Opaque ? value.type : typeof value;
}

export const isMissing = (value: unknown): boolean => typeOf(value) === 'undefined' || value === null;

export const isTruthy = (value: unknown): boolean =>
  !isMissing(value) && (value instanceof Text ? value.kind !== 'empty' : Boolean(value));

const isStandIn = (value: unknown): boolean => typeof value === 'object' && value !== null;

export function areEqual(left: unknown, right: unknown, strictly: boolean): boolean {
  const isSameType = typeOf(left) === typeOf(right);
  if (isMissing(left) || isMissing(right)) return strictly ? left === right : isMissing(left) && isMissing(right);
  if (!isSameType) {
    if (strictly) return false;
    throw new Unreadable();
  }
  if (!isStandIn(left) && !isStandIn(right)) return left === right;
  // Each type has one falsy value, and many others.
  if (isTruthy(left) && isTruthy(right)) throw new Unreadable();
  return isTruthy(left) === isTruthy(right);
}

export function memberOf(value: unknown, name: string): unknown {
  if (isMissing(value)) throw new WouldThrow();
  if (value instanceof Opaque && value.members) return value.members.has(name) ? value.members.get(name) : UNKNOWN;
  if (value instanceof Method && name === 'call') return CALL;
  const method = TEXT_METHODS.find((known) => known === name);
  if (!method || typeof value === 'string') throw new Unreadable();
  return value instanceof Text ? new Method(method) : undefined;
}

export function resultOf(callee: unknown, receiver: unknown, given: unknown[]): unknown {
  if (callee === CALL) return resultOf(receiver, given[0], given.slice(1));
  if (isMissing(callee)) throw new WouldThrow();
  if (!(callee instanceof Method && receiver instanceof Text) || given.length > 0) throw new Unreadable();
  const kind = receiver.kind === 'blank' && isTrimming(callee.name) ? 'empty' : receiver.kind;
  return new Text(kind, [...receiver.calls, callee.name]);
}
