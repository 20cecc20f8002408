import { isDeepStrictEqual } from 'node:util';
import type { CanActivate } from '@nestjs/common';
import { allMarksOf, guardsOf, isInstanceOfAny, isSameGuard } from '../../nest/read/enhancers.js';
import type { Draft } from '../draft.js';
import type { Route } from '../model.js';

/**
 * The guards of `target` that might refuse a caller who has reached `route`, and that Halyard does not ask. A guard that
 * both routes have is among them if their metadata differs, since `@Roles()` or `@Public()` may change its answer.
 */
export function skippedGuardsOf(
  { application, settings }: Pick<Draft, 'application' | 'settings'>,
  target: Route,
  route: Route,
): CanActivate[] {
  const harmless = [...target.linkGuards.map(({ guard }) => guard), ...settings.skipOnLoad];
  const unasked = guardsOf(application, target.nest).filter((guard) => !isInstanceOfAny(guard, harmless));
  if (unasked.length === 0 || !isDeepStrictEqual(allMarksOf(target.nest), allMarksOf(route.nest))) return unasked;
  const passed = guardsOf(application, route.nest);
  return unasked.filter((guard) => !passed.some((other) => isSameGuard(guard, other)));
}
