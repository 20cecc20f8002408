// Warns of actions that would be offered and then refused. That happens when the action has a guard or a middleware that
// the route which sends its link lacks, and Halyard does not ask it about the link.
import { isDeepStrictEqual } from 'node:util';
import type { CanActivate } from '@nestjs/common';
import type { Class } from '../../../schema/index.js';
import { memoized } from '../../../wire/index.js';
import type { AppliedMiddleware } from '../../nest/patch/applied-middleware.js';
import { allMarksOf, guardsOf, isInstanceOfAny, isSameGuard, ownGuardsOf } from '../../nest/read/enhancers.js';
import { guardNameOf, guardNamesOf, howToList } from '../../nest/read/guard-names.js';
import { isUnchangedAuthGuard, strategiesOf } from '../../nest/read/passport.js';
import { isRandomName } from '../../nest/read/random-names.js';
import type { NestRoute } from '../../nest/read/routes.js';
import { offerersByTarget, type Offerer } from '../documents/offers.js';
import type { Findings } from '../findings.js';
import type { Api, Route } from '../model.js';
import { isListed } from '../routes/link-guards.js';
import { appliedAt } from '../routes/middleware.js';
import { sampleOf } from '../routes/path.js';
import { hasAllow } from '../routes/policies.js';

/** A link's target, and the routes whose responses have that link. */
interface Offer {
  route: Route;
  offerers: Offerer[];
  findings: Findings;
}

type GuardsAt = (nest: NestRoute) => CanActivate[];

const placeOf = (route: Route, offerer: Offerer): string => `${route.name} (offered by ${offerer.name})`;

/** The guards of a route that its link should follow, and does not. */
function unaskedGuardsOf(route: Route, guards: CanActivate[], skipOnLoad: Class[]): CanActivate[] {
  const own = ownGuardsOf(route.nest);
  return guards.filter((guard) => {
    // A login is for those who have not passed its guard. Listing that would withhold the link from everybody.
    if (isListed(guard, route) || strategiesOf(guard)?.isLogin) return false;
    return own.includes(guard.constructor as Class) || !isInstanceOfAny(guard, skipOnLoad);
  });
}

function warnOfGuard({ route, findings }: Offer, guard: CanActivate, offerer: Offerer): void {
  const [where, name] = [placeOf(route, offerer), guardNameOf(guard)];
  if (hasAllow(route))
    findings.warn(
      'guard-beside-allow',
      where,
      `its link follows allow, and not ${name}.`,
      `${howToList(guard)}, or keep the two in step.`,
    );
  else
    findings.warn(
      'unlisted-guard',
      where,
      `its link is offered to callers whom ${name} refuses.`,
      `${howToList(guard)}.`,
    );
}

function differingMarksOf(one: NestRoute, other: NestRoute): string[] {
  const [ours, theirs] = [allMarksOf(one), allMarksOf(other)];
  const keys = [...new Set([...ours.keys(), ...theirs.keys()])];
  return keys.filter((key) => !isDeepStrictEqual(ours.get(key), theirs.get(key))).map(String);
}

/** A guard that reads marks such as `@Roles()` answers differently for each route. Which guard reads which is unknown. */
function warnOfMarks({ route, offerers, findings }: Offer, readers: CanActivate[]): void {
  const offerer = offerers.find(({ nest }) => differingMarksOf(route.nest, nest).length > 0);
  if (!offerer) return;
  const marks = differingMarksOf(route.nest, offerer.nest).filter((key) => !isRandomName(key));
  findings.warn(
    'guard-metadata',
    placeOf(route, offerer),
    `the two differ in their metadata${marks.length > 0 ? ` (${marks.join(', ')})` : ''}. If ${guardNamesOf(readers).join(' or ')} refuses callers by that, they are offered the link all the same.`,
    `${readers.length > 1 ? 'Add that guard to linkGuards' : howToList(readers[0])}.`,
  );
}

function warnOfGuards(offer: Offer, guardsAt: GuardsAt, skipOnLoad: Class[]): void {
  const { route, offerers } = offer;
  const guards = guardsAt(route.nest);
  const own = ownGuardsOf(route.nest);
  const passed: CanActivate[] = [];
  for (const guard of unaskedGuardsOf(route, guards, skipOnLoad)) {
    const offerer = offerers.find(({ nest }) => !guardsAt(nest).some((other) => isSameGuard(guard, other)));
    if (!offerer) passed.push(guard);
    // A GET below a controller's guard is a way in, like its collection, and no action.
    else if (route.method !== 'GET' || own.includes(guard.constructor as Class)) warnOfGuard(offer, guard, offerer);
  }
  const readers = passed.filter((guard) => !isUnchangedAuthGuard(guard));
  const isReaderListed = guards.some((guard) => isListed(guard, route) && !isUnchangedAuthGuard(guard));
  if (readers.length > 0 && !isReaderListed && !hasAllow(route)) warnOfMarks(offer, readers);
}

type MiddlewareAt = (method: string, url: string) => Set<AppliedMiddleware['middleware']>;

function warnOfMiddleware({ route, offerers, findings }: Offer, middlewareAt: MiddlewareAt): void {
  if (route.method === 'GET' || hasAllow(route)) return;
  for (const middleware of middlewareAt(route.method, sampleOf(route.path))) {
    const offerer = offerers.find(({ nest, url }) => !middlewareAt(nest.method, url).has(middleware));
    if (!offerer) continue;
    findings.warn(
      'route-middleware',
      placeOf(route, offerer),
      `its link is offered to callers who have not passed ${middleware.name ? `the middleware ${middleware.name}` : 'a middleware with no name'}.`,
      'If that refuses some of them, give the action an allow that says the same, or make it a guard and add that to linkGuards.',
    );
  }
}

/** Needs the modules' middleware, and the decorators of Halyard's own endpoints. */
export function warnOfRefusableActions(api: Api, findings: Findings): void {
  const { application, settings } = api;
  const guardsAt = memoized((nest: NestRoute) => guardsOf(application, nest));
  const middlewareAt = appliedAt(application);
  const offerers = offerersByTarget(api);
  for (const route of api.routes.filter(({ role }) => role === 'item' || role === 'other')) {
    const offer = { route, offerers: [...(offerers.get(route) ?? [])], findings };
    warnOfGuards(offer, guardsAt, settings.skipOnLoad);
    warnOfMiddleware(offer, middlewareAt);
  }
}
