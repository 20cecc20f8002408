import { ValidationPipe, type PipeTransform } from '@nestjs/common';
import type { ValidatorOptions } from 'class-validator';
import { firstErrors } from '../../../schema/index.js';
import { wrapMethod } from './wrap-method.js';

/** The protected members of `ValidationPipe` and `ParseArrayPipe`. */
interface Pipe extends PipeTransform<unknown, unknown> {
  validate?: (object: object, options?: ValidatorOptions) => unknown;
  validationPipe?: PipeTransform<unknown, unknown>;
}

/** Keyed by the value to validate, since a pipe never sees the request. */
const errorsWanted = new WeakMap<object, number>();

/** Lets the pipes stop at so many errors in this value. Any other value they treat as they always did. */
export function wantErrors<T>(value: T, wanted: number): T {
  if (typeof value === 'object' && value !== null) errorsWanted.set(value, wanted);
  return value;
}

/** Passes what `wantErrors` said of a value on to one that was made from it. */
export function asWanted(made: unknown, from: unknown): unknown {
  const wanted = errorsWanted.get(from as object);
  return wanted === undefined ? made : wantErrors(made, wanted);
}

/** Takes a list's items in turn. Once enough are refused the list is too, so the rest need no look. */
function itemPipe(pipe: PipeTransform<unknown, unknown>, wanted: number): PipeTransform<unknown, unknown> {
  let refused = 0;
  let previous: Promise<unknown> = Promise.resolve();
  return {
    transform(item, argument): Promise<unknown> {
      const result = previous.then(() =>
        refused < wanted ? pipe.transform(wantErrors(item, wanted), argument) : item,
      );
      previous = result.catch(() => refused++);
      return result;
    },
  };
}

function stoppingMembers(pipe: Pipe, wanted: number): Partial<Pipe> | undefined {
  if (pipe.validationPipe) return { validationPipe: itemPipe(pipe.validationPipe, wanted) };
  // A subclass with a `validate` of its own keeps it.
  const isStock =
    (Object.getPrototypeOf(pipe) as Pipe).validate === (ValidationPipe.prototype as unknown as Pipe).validate;
  return isStock ? { validate: (object, options) => firstErrors(object, options, wanted) } : undefined;
}

/** Makes one of Nest's pipes heed `wantErrors`. This must be the first wrapper of its `transform`. */
export function stopEarly<T extends PipeTransform>(pipe: T): T {
  wrapMethod(
    pipe as Pipe,
    'transform',
    (transform) => (value, argument) => {
      const wanted = errorsWanted.get(value as object);
      const members = wanted === undefined ? undefined : stoppingMembers(pipe, wanted);
      if (!members) return transform(value, argument);
      // Other requests are using the pipe, so this one gets an object that inherits from it.
      const own = Object.assign(Object.create(pipe) as Pipe, members);
      const result = (Object.getPrototypeOf(pipe) as Pipe).transform.call(own, value, argument);
      return Promise.resolve(result).then((forNextPipe) => asWanted(forNextPipe, value));
    },
    'stop early',
  );
  return pipe;
}
