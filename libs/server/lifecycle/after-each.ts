import { Observable } from 'rxjs';
import { isThenable, then, type MaybePromise } from '../../wire/index.js';

/** Takes a step for each result in turn, and passes the result on. `concatMap` would do, but costs every request more. */
export function afterEach(
  results: Observable<unknown>,
  step: (result: unknown) => MaybePromise<unknown>,
): Observable<unknown> {
  return new Observable((subscriber) => {
    let pending: Promise<void> | undefined;
    const fail = (error: unknown): void => subscriber.error(error);
    function inTurn(act: () => MaybePromise<void>): void {
      const unlessClosed = (): MaybePromise<void> => (subscriber.closed ? undefined : act());
      try {
        const done = pending ? pending.then(unlessClosed) : unlessClosed();
        if (isThenable(done)) pending = done.catch(fail);
      } catch (error) {
        fail(error);
      }
    }
    const pass = (result: unknown): MaybePromise<void> => then(step(result), () => subscriber.next(result));
    return results.subscribe({
      next: (given) => inTurn(() => then(given, pass)),
      error: fail,
      complete: () => inTurn(() => subscriber.complete()),
    });
  });
}
