import { memoized, once } from '../wire/index.js';

export type Class<T = object> = abstract new (...args: never[]) => T;

/** The class and its ancestors, nearest first. */
export function lineageOf(dto: Class): Class[] {
  const lineage: Class[] = [];
  for (let next: unknown = dto; typeof next === 'function' && next.prototype; next = Object.getPrototypeOf(next)) {
    lineage.push(next as Class);
  }
  return lineage;
}

export const knownLineageOf = memoized(lineageOf);

/** The class of an instance; undefined for a plain object, from any realm. */
export function classOf(value: object): Class | undefined {
  // An own `constructor` is data, and may have come from a client.
  const owner = (Object.getPrototypeOf(value) as { constructor?: unknown } | null)?.constructor;
  if (typeof owner !== 'function' || !owner.prototype) return undefined;
  return owner.name === 'Object' && Object.getPrototypeOf(owner.prototype) === null ? undefined : (owner as Class);
}

/** Caches `make` by an object's class. The last answer is kept at hand, since the items of a list mostly share a class. */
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

/** A property's getter, setter or method, from the class or an ancestor. */
export function descriptorOf(dto: Class, property: string): TypedPropertyDescriptor<unknown> | undefined {
  for (const owner of knownLineageOf(dto)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner.prototype, property);
    if (descriptor) return descriptor;
  }
  return undefined;
}

export const descendsFrom = (child: Class, parent: Class): boolean =>
  child === parent || (child.prototype as object) instanceof parent;

/** Initial values show only on an instance. A class whose constructor needs arguments gives an empty one. */
export function instantiate(dto: Class): Record<string, unknown> {
  try {
    return new (dto as unknown as new () => Record<string, unknown>)();
  } catch {
    return Object.create(dto.prototype as object) as Record<string, unknown>;
  }
}
