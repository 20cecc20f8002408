import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { then } from '../../wire/index.js';
import { wrapMethod } from './wrap-method.js';

/** What a pipe knew when it threw, and the exception no longer shows. */
export interface Refusal {
  argument?: ArgumentMetadata;
  /** The class that was validated. */
  metatype?: unknown;
  /** What `exceptionFactory` was given: validation errors, a Standard Schema's issues, or a message. */
  cause?: unknown;
  /** The item that `ParseArrayPipe` refused. */
  item?: unknown;
  /** The pipe has `disableErrorMessages`. */
  silent?: boolean;
}

interface WatchedPipe extends PipeTransform<unknown, unknown> {
  exceptionFactory: (cause: unknown) => unknown;
  isDetailedOutputDisabled?: boolean;
  validationPipe?: PipeTransform;
}

const refusals = new WeakMap<object, Refusal>();

function note<T>(exception: T, facts: Refusal): T {
  if (typeof exception === 'object' && exception !== null)
    refusals.set(exception, { ...refusals.get(exception), ...facts });
  return exception;
}

export const refusalBehind = (exception: unknown): Refusal | undefined => refusals.get(exception as object);

/** Makes one of Nest's pipes remember why it refused. It throws what it threw before. */
export function watchPipe(given: PipeTransform, perItem = false): void {
  if (!('exceptionFactory' in given)) return;
  const pipe = given as WatchedPipe;
  if (pipe.validationPipe) watchPipe(pipe.validationPipe, true);

  wrapMethod(
    pipe,
    'exceptionFactory',
    (create) => (cause) =>
      then(create(cause), (exception) => note(exception, { cause, silent: pipe.isDetailedOutputDisabled })),
  );
  wrapMethod(pipe, 'transform', (transform) => (value, argument) => {
    if (argument.type !== 'body' && argument.type !== 'query') return transform(value, argument);
    return new Promise((resolve) => resolve(transform(value, argument))).catch((exception: unknown) => {
      throw note(exception, perItem ? { item: value, metatype: argument.metatype } : { argument });
    });
  });
}
