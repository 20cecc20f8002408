import { classOf } from '../../schema/index.js';

/** Past this many, an object's further values are not watched. */
const MOST_VALUES = 1000;
const MOST_INSTANCES_DEEP = 3;
const ABSENT = Symbol('absent');

type OwnValue = [owner: object, name: string, value: unknown];

/** A getter stands for itself, since calling it could load something. */
function valueAt(owner: object, name: string): unknown {
  const descriptor: { get?: unknown; value?: unknown } | undefined = Object.getOwnPropertyDescriptor(owner, name);
  return descriptor ? (descriptor.get ?? descriptor.value) : ABSENT;
}

/**
 * Notes an object's own values and those inside them, and gives a test of whether any has changed since. An own value could come to
 * hide one of its `getters`. It goes through only a few instances, since they lead to other records and an ORM's state.
 */
export function watchValues(source: object, getters: string[]): () => boolean {
  const values = getters.map((name): OwnValue => [source, name, valueAt(source, name)]);
  const instancesDeep = new Map([[source, 0]]);
  for (const [owner, depth] of instancesDeep) {
    if (values.length >= MOST_VALUES) break;
    for (const name of Object.getOwnPropertyNames(owner)) {
      const value = valueAt(owner, name);
      values.push([owner, name, value]);
      if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || instancesDeep.has(value))
        continue;
      const inner = depth + (!Array.isArray(value) && classOf(value) ? 1 : 0);
      if (inner <= MOST_INSTANCES_DEEP) instancesDeep.set(value, inner);
    }
  }
  return () => values.some(([owner, name, value]) => !Object.is(valueAt(owner, name), value));
}
