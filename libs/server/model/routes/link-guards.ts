import type { CanActivate } from '@nestjs/common';
import type { Class } from '../../../schema/index.js';
import { guardsOf, isInstanceOfAny, ownGuardsOf } from '../../nest/read/enhancers.js';
import { guardNameOf, howToList } from '../../nest/read/guard-names.js';
import type { Draft } from '../draft.js';
import type { Route } from '../model.js';
import { membersOf } from './policies.js';

export const isListed = (guard: CanActivate, { linkGuards }: Route): boolean =>
  linkGuards.some((listed) => guard instanceof listed.guard);

/** `narrow` and `payload` put data into a link, which only `allow` or a listed guard can keep from a caller. */
function reportShownToRefused({ application, findings }: Draft, route: Route, listed: Class[]): void {
  const members = membersOf(route.policy?.known);
  const shown = members.filter((member) => member === 'narrow' || member === 'payload');
  if (shown.length === 0 || members.includes('allow')) return;
  if (!route.linked || route.role === 'self' || route.role === 'collection') return;
  const own = ownGuardsOf(route.nest);
  for (const guard of guardsOf(application, route.nest)) {
    if (!own.includes(guard.constructor as Class) || isInstanceOfAny(guard, listed)) continue;
    findings.problem(
      route.name,
      `its ${shown.join(' and ')} would show to callers whom ${guardNameOf(guard)} refuses.`,
      `${howToList(guard)}, or give the action an allow that says the same.`,
    );
  }
}

export function linkGuardsOf(draft: Draft, route: Route): Route['linkGuards'] {
  const listed = draft.settings.linkGuards.map((entry) =>
    typeof entry === 'function' ? { guard: entry, once: false } : { guard: entry.guard, once: entry.once === true },
  );
  reportShownToRefused(
    draft,
    route,
    listed.map(({ guard }) => guard),
  );
  const guards = listed.length > 0 ? guardsOf(draft.application, route.nest) : [];
  return listed.filter(({ guard }) => guards.some((instance) => instance instanceof guard));
}
