import { match } from 'path-to-regexp';
import { memoized } from '../../../wire/index.js';
import type { BoundMiddleware } from '../../nest/patch/middleware.js';
import { portableSyntax } from './path.js';

/** Where its syntax leaves doubt, a binding counts as matching: to pass middleware by is the worse mistake. */
const matcherOf = memoized(({ method, path }: BoundMiddleware): ((url: string) => object | undefined) => {
  const bound = path.replace(/\/?\$?$/, '');
  const fixed = bound.replace(/\{?\/?[^/]*[*(+].*$/, '');
  const isWhole = fixed === bound && (method !== 'ALL' || path.endsWith('$'));
  try {
    const matches = match(portableSyntax(fixed), { end: isWhole });
    return (url) => (matches(url) || undefined)?.params;
  } catch {
    return () => ({});
  }
});

/** The modules' middleware that a request would meet, in order, each with the parameters of its own path. */
export function middlewareAt(
  all: BoundMiddleware[],
  method: string,
  url: string,
): (BoundMiddleware & { params: object })[] {
  const met = all.flatMap((bound) => {
    const params = bound.method === 'ALL' || bound.method === method ? matcherOf(bound)(url) : undefined;
    return params ? { ...bound, params } : [];
  });
  return met.filter(({ handle }, index) => met.findIndex((other) => other.handle === handle) === index);
}
