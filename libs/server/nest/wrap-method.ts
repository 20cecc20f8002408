type Method = (...args: never[]) => unknown;

const WRAPPED = Symbol.for('halyard.wrapped');

/** Wraps a method of one instance, never of a prototype, and only once: applications can share a pipe. */
export function wrapMethod<K extends string, T extends Record<K, Method>>(
  target: T,
  name: K,
  wrap: (original: T[K]) => T[K],
): void {
  const original: unknown = target[name];
  if (typeof original !== 'function') {
    throw new Error(`Halyard needs ${target.constructor.name}#${name}, which this version of Nest does not have.`);
  }
  if (WRAPPED in original) return;
  target[name] = Object.assign(wrap(original.bind(target) as T[K]), { [WRAPPED]: true });
}
