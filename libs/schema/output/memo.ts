import { lineageOf, type Class } from '../class.js';

export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

export function memoized<K extends object, V>(make: (key: K) => V): (key: K) => V {
  const made = new WeakMap<K, V>();
  return (key) => {
    let value = made.get(key);
    if (value === undefined) made.set(key, (value = make(key)));
    return value;
  };
}

export const knownLineageOf = memoized(lineageOf);

/** The class of an instance; undefined for a plain object, from any realm. */
export function classOf(value: object): Class | undefined {
  // An own `constructor` is data, and may have come from a client.
  const owner = (Object.getPrototypeOf(value) as { constructor?: unknown } | null)?.constructor;
  if (typeof owner !== 'function' || !owner.prototype) return undefined;
  return owner.name === 'Object' && Object.getPrototypeOf(owner.prototype) === null ? undefined : (owner as Class);
}

/** Makes one thing for each class of object that it is asked about. The items of a list mostly share their class. */
export function perClass<T>(make: (owner: Class | undefined) => T): (value: object) => T {
  const forInstances = memoized(make as (owner: Class) => T);
  const forPlainObjects = once(() => make(undefined));
  let lastPrototype: unknown;
  let last: T;
  return (value) => {
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype !== lastPrototype) {
      const owner = classOf(value);
      last = owner ? forInstances(owner) : forPlainObjects();
      lastPrototype = prototype;
    }
    return last;
  };
}
