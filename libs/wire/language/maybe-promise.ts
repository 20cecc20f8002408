export type MaybePromise<T> = T | Promise<T>;

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';

/** `Promise#then` that stays synchronous when it can: a page of a thousand items must not cost a thousand ticks. */
export function then<T, U>(value: T | PromiseLike<T>, next: (value: T) => MaybePromise<U>): MaybePromise<U> {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

/** `Promise.all` over a mapping, synchronous when every result is. */
export function mapAll<T, U>(items: readonly T[], map: (item: T, index: number) => MaybePromise<U>): MaybePromise<U[]> {
  const results: MaybePromise<U>[] = [];
  try {
    for (let index = 0; index < items.length; index++) results.push(map(items[index], index));
  } catch (error) {
    // Earlier results may still reject, and nobody would be listening.
    void Promise.allSettled(results);
    throw error;
  }
  return results.some(isThenable) ? Promise.all(results) : (results as U[]);
}
