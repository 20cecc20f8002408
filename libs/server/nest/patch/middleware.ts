import { RequestMethod } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { memoized, then, type MaybePromise } from '../../../wire/index.js';
import { wrapMethod } from './wrap-method.js';

type Handle = (request: { method?: string }, response: unknown, next: (error?: unknown) => void) => unknown;
type Bind = (path: string, handle: Handle) => unknown;

/** One middleware that a module's `configure()` has bound to one path. */
export interface BoundMiddleware {
  method: string;
  path: string;
  /** The OPTIONS requests that it has been given, as Node has them. Its bindings to other paths share this. */
  sawOptions: WeakSet<object>;
}

/** Gives a list that fills as Nest binds the modules' middleware. */
export function recordMiddleware(adapter: AbstractHttpAdapter): BoundMiddleware[] {
  const bound: BoundMiddleware[] = [];
  const seenBy = memoized((_handle: Handle) => new WeakSet<object>());
  wrapMethod(
    adapter as { createMiddlewareFactory(method: RequestMethod): MaybePromise<Bind> },
    'createMiddlewareFactory',
    (create) => (method) =>
      then(create(method), (bind): Bind => (path, handle) => {
        const name = RequestMethod[method] ?? 'ALL';
        const sawOptions = seenBy(handle);
        bound.push({ method: name, path, sawOptions });
        if (name !== 'ALL') return bind(path, handle);
        return bind(path, (request, response, next) => {
          if (request.method === 'OPTIONS') sawOptions.add(request);
          return handle(request, response, next);
        });
      }),
  );
  return bound;
}
