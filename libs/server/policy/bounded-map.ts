import { isThenable, type MaybePromise } from '../../wire/index.js';

/**
 * Maps items in order, synchronously for as long as the results are. From the first promise on, at most `bound` are
 * under way at once. After a failure no further item is started.
 */
export function mapBounded<T, U>(
  items: readonly T[],
  bound: number,
  map: (item: T) => MaybePromise<U>,
): MaybePromise<U[]> {
  const results: U[] = [];
  for (const item of items) {
    const result = map(item);
    if (isThenable(result))
      return inWorkers(items.slice(results.length), result, bound, map).then((rest) => results.concat(rest));
    results.push(result);
  }
  return results;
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
