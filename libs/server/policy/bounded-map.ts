import { isThenable, type MaybePromise } from '../../wire/index.js';

/**
 * Maps items in order, synchronously for as long as the results are. From the first promise on, at most `bound` are
 * under way at once. `take` gets the results in order. After a failure no further item is started.
 */
export function eachInOrder<T, U>(
  items: readonly T[],
  bound: number,
  map: (item: T) => MaybePromise<U>,
  take: (result: U) => void,
): MaybePromise<void> {
  for (let index = 0; index < items.length; index++) {
    const result = map(items[index]);
    if (isThenable(result))
      return inWorkers(items.slice(index), result, bound, map).then((results) => results.forEach(take));
    take(result);
  }
}

async function inWorkers<T, U>(
  items: T[],
  first: Promise<U>,
  bound: number,
  map: (item: T) => MaybePromise<U>,
): Promise<U[]> {
  const results = new Array<U>(items.length);
  let next = 0;
  async function work(): Promise<void> {
    try {
      while (next < items.length) {
        const index = next++;
        results[index] = await (index === 0 ? first : map(items[index]));
      }
    } catch (error) {
      next = items.length;
      throw error;
    }
  }
  await Promise.all(Array.from({ length: Math.min(bound, items.length) }, work));
  return results;
}

export function mapBounded<T, U>(
  items: readonly T[],
  bound: number,
  map: (item: T) => MaybePromise<U>,
): MaybePromise<U[]> {
  const results: U[] = [];
  const done = eachInOrder(items, bound, map, (result) => results.push(result));
  return done ? done.then(() => results) : results;
}
