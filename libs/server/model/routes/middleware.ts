import { match } from 'path-to-regexp';
import { memoized } from '../../../wire/index.js';
import type { BoundMiddleware } from '../../nest/patch/middleware.js';
import type { Platform } from '../../nest/patch/platform.js';
import { portableSyntax } from './path.js';

/** Where its syntax leaves doubt, a binding counts as matching: to pass middleware by is the worse mistake. */
function matcherOf({ method, path }: BoundMiddleware, isFastify: boolean): (url: string) => boolean {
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
