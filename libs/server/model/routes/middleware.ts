import { match } from 'path-to-regexp';
import { getOrAdd, memoized } from '../../../wire/index.js';
import type { AppliedMiddleware, Binding } from '../../nest/patch/applied-middleware.js';
import type { BoundMiddleware } from '../../nest/patch/middleware.js';
import type { Platform } from '../../nest/patch/platform.js';
import type { Application } from '../../nest/read/application.js';
import type { Route } from '../model.js';
import { portableSyntax, sampleOf } from './path.js';

/** Where its syntax leaves doubt, a binding counts as matching: to overlook middleware is the worse mistake. */
function matcherOf({ method, path }: Binding, isFastify: boolean): (url: string) => boolean {
  const bound = path.replace(/\/?\$?$/, '');
  const fixed = bound.replace(/\{?\/?[^/]*[*(+].*$/, '');
  // Only Express takes a path for all that lies below it, and only when it is bound to all methods.
  const isWhole = fixed === bound && (isFastify || method !== 'ALL' || path.endsWith('$'));
  try {
    const matches = match(portableSyntax(fixed), { end: isWhole });
    return (url) => matches(url) !== false;
  } catch {
    return () => true;
  }
}

const matchersOf = memoized(({ isFastify }: Platform) =>
  memoized((bound: BoundMiddleware) => matcherOf(bound, isFastify)),
);

/** The modules' middleware that a request would meet. */
export const middlewareAt = (platform: Platform, method: string, url: string): BoundMiddleware[] =>
  platform.middleware.filter(
    (bound) => (bound.method === 'ALL' || bound.method === method) && matchersOf(platform)(bound)(url),
  );

/** Nest matches an exclusion against the whole path, on both platforms. One that is in doubt excludes nothing. */
function exclusionMatcherOf({ path }: Binding): (url: string) => boolean {
  try {
    const matches = match(portableSyntax(path.replace(/\(\.\*\)/g, '*')));
    return (url) => matches(url) !== false;
  } catch {
    return () => false;
  }
}

/** Gives the classes and functions that run for a request, as the modules named them. */
export const appliedAt = memoized(({ middleware: applied, platform: { isFastify } }: Application) => {
  const bindingMatcher = memoized((binding: Binding) => matcherOf(binding, isFastify));
  const exclusionMatcher = memoized(exclusionMatcherOf);
  const known = new Map<string, Set<AppliedMiddleware['middleware']>>();
  return (method: string, url: string): Set<AppliedMiddleware['middleware']> => {
    const key = `${method} ${url}`;
    const covers = (bindings: Binding[], matcher: typeof exclusionMatcherOf): boolean =>
      bindings.some((binding) => (binding.method === 'ALL' || binding.method === method) && matcher(binding)(url));
    const runs = ({ bindings, excluded }: AppliedMiddleware): boolean =>
      covers(bindings, bindingMatcher) && !covers(excluded, exclusionMatcher);
    return getOrAdd(known, key, () => new Set(applied.filter(runs).map(({ middleware }) => middleware)));
  };
});

/** Whether `other` has middleware that a request to `route` does not meet. */
export function skipsMiddlewareOf(other: Route, route: Route, application: Application): boolean {
  const [needed, met] = [other, route].map(({ method, path }) => appliedAt(application)(method, sampleOf(path)));
  return [...needed].some((middleware) => !met.has(middleware));
}
