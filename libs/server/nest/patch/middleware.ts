import { RequestMethod } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { then, type MaybePromise } from '../../../wire/index.js';
import { wrapMethod } from './wrap-method.js';

type Handle = (request: unknown, response: unknown, next: (error?: unknown) => void) => unknown;
type Bind = (path: string, handle: Handle) => unknown;

/** One middleware that a module's `configure()` has bound to one path. */
export interface BoundMiddleware {
  method: string;
  path: string;
  handle: Handle;
}

/** Gives a list that fills as Nest binds the modules' middleware. */
export function recordMiddleware(adapter: AbstractHttpAdapter): BoundMiddleware[] {
  const bound: BoundMiddleware[] = [];
  wrapMethod(
    adapter as { createMiddlewareFactory(method: RequestMethod): MaybePromise<Bind> },
    'createMiddlewareFactory',
    (create) => (method) =>
      then(create(method), (bind): Bind => (path, handle) => {
        bound.push({ method: RequestMethod[method] ?? 'ALL', path, handle });
        return bind(path, handle);
      }),
  );
  return bound;
}
