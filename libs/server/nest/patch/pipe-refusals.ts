import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { then } from '../../../wire/index.js';
import { stopEarly } from './stop-early.js';
import { wrapMethod } from './wrap-method.js';

/** What a pipe knew when it threw, and the exception no longer shows. */
export interface Refusal {
  argument?: ArgumentMetadata;
  /** What the pipe was given, which a pipe before it may have changed. */
  value?: unknown;
  /** What `exceptionFactory` was given: validation errors, a Standard Schema's issues, or a message. */
  cause?: unknown;
  /** The pipe has `disableErrorMessages`. */
  silent?: boolean;
}

interface WatchedPipe extends PipeTransform<unknown, unknown> {
  exceptionFactory: (cause: unknown) => unknown;
  isDetailedOutputDisabled?: boolean;
  validationPipe?: PipeTransform;
}

const refusals = new WeakMap<object, Refusal>();

function note<T>(subject: T, facts: Refusal): T {
  if (typeof subject === 'object' && subject !== null) refusals.set(subject, { ...refusals.get(subject), ...facts });
  return subject;
}

/** By the exception, or by an item that `ParseArrayPipe` refused. */
export const refusalBehind = (subject: unknown): Refusal | undefined => refusals.get(subject as object);

/** Makes one of Nest's pipes remember why it refused. It throws what it threw before, unless it may stop early. */
export function watchPipe(given: PipeTransform, perItem = false): void {
  if (!('exceptionFactory' in given)) return;
  const pipe = stopEarly(given) as WatchedPipe;
  if (pipe.validationPipe) watchPipe(pipe.validationPipe, true);

  wrapMethod(
    pipe,
    'exceptionFactory',
    (create) => (cause) =>
      then(create(cause), (exception) => note(exception, { cause, silent: pipe.isDetailedOutputDisabled })),
  );
  wrapMethod(pipe, 'transform', (transform) => {
    async function watched(value: unknown, argument: ArgumentMetadata): Promise<unknown> {
      try {
        return await transform(value, argument);
      } catch (exception) {
        if (perItem) note(value, { ...refusalBehind(exception) });
        throw note(exception, { argument, value });
      }
    }
    return (value, argument) =>
      argument.type === 'body' || argument.type === 'query' ? watched(value, argument) : transform(value, argument);
  });
}
