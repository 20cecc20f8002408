import { setTimeout } from 'node:timers/promises';
import { lastValueFrom, of, toArray } from 'rxjs';
import { afterEach as stepAfterEach } from './after-each.js';

describe('a step after each result', () => {
  it('keeps the results in order, and completes after the last step', async () => {
    const done = [] as unknown[];
    const results = stepAfterEach(of(5, 0, Promise.resolve(1)), (wait) =>
      wait ? setTimeout(wait as number).then(() => done.push(wait)) : done.push(wait),
    );

    expect(await lastValueFrom(results.pipe(toArray()))).toEqual([5, 0, 1]);
    expect(done).toEqual([5, 0, 1]);
  });

  it.each([
    ['rejects', () => Promise.reject(new Error('refused'))],
    [
      'throws',
      () => {
        throw new Error('refused');
      },
    ],
  ])('passes nothing on, and takes no further step, after one that %s', async (_how, refuse) => {
    const [asked, passed] = [[], []] as unknown[][];
    const results = stepAfterEach(of(1, 2), (result) => (asked.push(result), refuse()));

    await expect(results.forEach((result) => passed.push(result))).rejects.toThrow('refused');
    await setTimeout(0);
    expect({ asked, passed }).toEqual({ asked: [1], passed: [] });
  });
});
