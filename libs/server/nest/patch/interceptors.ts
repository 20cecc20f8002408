import type { ExecutionContext, NestInterceptor } from '@nestjs/common';
import { from, of, type Observable } from 'rxjs';
import { mergeAll, mergeMap } from 'rxjs/operators';
import { then } from '../../../wire/index.js';
import { isStream } from '../read/responses.js';
import { wrapMethod } from './wrap-method.js';

type Results = Observable<unknown>;

/** Skips an interceptor where Halyard renders. A stream is never rendered, so that still goes through it. */
export function stepAround(
  interceptor: NestInterceptor,
  when: (context: ExecutionContext, interceptor: NestInterceptor) => boolean,
): void {
  wrapMethod(interceptor, 'intercept', (intercept) => (context, next) => {
    if (!when(context, interceptor)) return intercept(context, next);
    const through = (stream: unknown): Results =>
      from(Promise.resolve(intercept(context, { handle: () => of(stream) }))).pipe(mergeAll());
    return next.handle().pipe(mergeMap((result: unknown) => (isStream(result) ? through(result) : [result])));
  });
}

/** Lets `watch` stand between one of the application's interceptors and what it is given, or what it gives. */
export function watchInterceptor(
  interceptor: NestInterceptor,
  side: 'input' | 'output',
  watch: (results: Results, context: ExecutionContext) => Results,
): void {
  wrapMethod(
    interceptor,
    'intercept',
    (intercept) => (context, next) =>
      side === 'input'
        ? intercept(context, { handle: () => watch(next.handle(), context) })
        : then(intercept(context, next), (results) => watch(results, context)),
    side,
  );
}
