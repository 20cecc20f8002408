import { factsOf } from '../../../schema/index.js';
import { isCache } from '../../nest/read/serializers.js';
import type { Draft } from '../draft.js';
import type { Findings } from '../findings.js';
import type { Api, Route } from '../model.js';
import { skipsMiddlewareOf } from './middleware.js';
import { hasCheckedParent } from './parents.js';
import { membersOf } from './policies.js';
import { guardsItsResult } from './roles.js';

const demandsTag = ({ role, method }: Route, { requireIfMatch }: Draft['settings']): boolean =>
  requireIfMatch && role === 'item' && method !== 'GET';

/** Whether every request to the route needs the resource, and whether it can be had. */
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

/** Its own, and those of its ancestors where they are checked. */
function selvesLoadedBy({ loads, resource }: Route): Route[] {
  const selves = loads && resource.self ? [resource.self] : [];
  for (let child = resource; hasCheckedParent(child, child !== resource); child = child.parent!)
    selves.push(child.parent!.self!);
  return selves;
}

/** Reports what needs a resource loaded and cannot have it. */
export function reportUnloadable({ findings, settings }: Draft, route: Route): void {
  const { self, dto } = route.resource;
  const needsTag = demandsTag(route, settings);
  if (self?.result.kind === 'raw' && (route.loads || needsTag || (route === self && guardsItsResult(route)))) {
    findings.problem(
      route.name,
      `it needs its ${dto!.name}, but self (${self.name}) is raw.`,
      'Let self return the resource.',
    );
  }
  if (needsTag && factsOf(dto!, 'revision').size === 0) {
    findings.problem(
      dto!.name,
      'requireIfMatch is on, but it has no @Revision.',
      'Put @Revision() on a property that changes with every write.',
    );
  }
  for (const loaded of selvesLoadedBy(route)) {
    const skipped = loaded.interceptors.filter(
      (interceptor) =>
        !isCache(interceptor) && !route.interceptors.some(({ constructor }) => constructor === interceptor.constructor),
    );
    const names = skipped.map(({ constructor }) => constructor.name).join(', ');
    if (names)
      findings.warn(
        'skipped-interceptor',
        loaded.name,
        `${names} does not run when Halyard loads its resource for another route.`,
        'If it decides who may see the resource, make it a guard.',
      );
  }
}

/** Middleware that is bound to self and not to an action does not run when that action loads its resource. */
export function warnOfSkippedMiddleware({ routes, application }: Api, findings: Findings): void {
  for (const [route, self] of routes.flatMap((route) => selvesLoadedBy(route).map((self) => [route, self]))) {
    if (!skipsMiddlewareOf(self, route, application)) continue;
    findings.warn(
      'skipped-middleware',
      route.name,
      `the route middleware of ${self.name} does not run when Halyard loads its resource.`,
      'If it decides who may see the resource, make it a guard.',
    );
  }
}
