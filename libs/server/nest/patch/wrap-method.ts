type Method = (...args: never[]) => unknown;

/** What each target has been wrapped for. A mark on the method would be lost where instrumentation copies it. */
const purposes = new WeakMap<object, string[]>();

/** Wraps a method of one instance, never of a prototype, and only once for each purpose: routes and applications share pipes. */
export function wrapMethod<K extends string, T extends Record<K, Method>>(
  target: T,
  name: K,
  wrap: (original: T[K]) => T[K],
  purpose: string = name,
): void {
  const original: unknown = target[name];
  if (typeof original !== 'function') {
    throw new Error(`Halyard needs ${target.constructor.name}#${name}, which this version of Nest does not have.`);
  }
  const served = purposes.get(target) ?? [];
  if (served.includes(purpose)) return;
  purposes.set(target, [...served, purpose]);
  target[name] = wrap(original.bind(target) as T[K]);
}
