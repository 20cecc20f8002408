import { BoundedCache } from './bounded-cache.js';

it('keeps no more than its capacity, and forgets the oldest', () => {
  const cache = new BoundedCache<number>(2);
  let made = 0;
  expect(['a', 'b', 'a', 'c', 'b', 'a'].map((key) => cache.get(key, () => ++made))).toEqual([1, 2, 1, 3, 2, 4]);
});
