import type { Draft } from '../draft.js';
import type { Route } from '../model.js';
import { membersOf } from './policies.js';
import { guardsItsResult } from './roles.js';

/** Whether a request to the route must have `If-Match`. */
export const demandsTag = ({ role, method }: Route, { requireIfMatch }: Draft['settings']): boolean =>
  requireIfMatch && role === 'item' && method !== 'GET';

/** Whether every request to the route needs the resource. Reports a route that needs it and has no self to load it. */
export function loadsResource({ findings, settings }: Draft, route: Route): boolean {
  const usesCurrent = route.parameters.some(({ kind }) => kind === 'current');
  const { self, dto } = route.resource;
  if (route.role !== 'item') {
    if (usesCurrent)
      findings.problem(
        route.name,
        '@Current() is on a route that does not act on an item.',
        "Put the route at or below self's path, or drop the parameter.",
      );
    return false;
  }
  const decides =
    route.policy?.forRequest !== undefined || membersOf(route.policy?.known).some((member) => member !== 'payload');
  const loads =
    usesCurrent || (decides && route.declared.action?.load !== false) || (self !== undefined && guardsItsResult(self));
  if ((loads || demandsTag(route, settings)) && !self) {
    findings.problem(
      route.name,
      `it needs its ${dto!.name} loaded, but the controller has no self.`,
      "Add a GET ':id' route, or mark one with @Self().",
    );
  }
  return loads;
}
