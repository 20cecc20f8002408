import { factsOf } from '../../../schema/index.js';
import { guardNameOf } from '../../nest/read/guard-names.js';
import { isCache } from '../../nest/read/serializers.js';
import type { Draft } from '../draft.js';
import type { Findings } from '../findings.js';
import type { Api, Route } from '../model.js';
import { demandsTag } from '../routes/loading.js';
import { skipsMiddlewareOf } from '../routes/middleware.js';
import { hasCheckedParent } from '../routes/parents.js';
import { guardsItsResult } from '../routes/roles.js';
import { skippedGuardsOf } from '../routes/skipped-guards.js';

/** The selves that a request to the route calls: its resource's, and those of the ancestors that are checked. */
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

/** Loading would have run self's guards, and they may be all that keeps a caller from another's items. */
export function warnOfSkippedSelfGuards(draft: Draft, route: Route): void {
  const { self } = route.resource;
  if (route.declared.action?.load !== false || route.loads || route.role !== 'item' || !self) return;
  const skipped = skippedGuardsOf(draft, { ...self, linkGuards: [] }, route);
  if (skipped.length === 0) return;
  draft.findings.warn(
    'skipped-self-guard',
    route.name,
    `it has load: false, so ${skipped.map(guardNameOf).join(', ')} is not asked for ${self.name}.`,
    'If that decides who may have the resource, put the same guard and metadata on the action.',
  );
}
