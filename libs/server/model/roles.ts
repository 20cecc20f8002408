import type { Findings } from './findings.js';
import type { Resource, Route } from './model.js';
import { isAtOrBelow, lastFixedSegment, parsePath } from './path.js';

const ownShape = (route: Route): string => parsePath(route.nest.ownPath).shape;
const samePlace = (a: Route, b: Route): boolean => a.method === b.method && ownShape(a) === ownShape(b);

/** The route that carries the decorator, else the GET at the conventional path. */
function pick(resource: Resource, role: 'self' | 'collection', shape: string, findings: Findings): Route | undefined {
  const decorator = role === 'self' ? '@Self' : '@Collection';
  const marked = resource.routes.filter(({ declared }) => declared[role]);
  for (const route of marked) {
    if (!resource.dto) findings.problem(route.name, `${decorator} needs a resource.`, 'Give @Hal its class.');
    else if (route.method !== 'GET')
      findings.problem(route.name, `${decorator} is on a ${route.method} route.`, 'Put it on a GET route.');
    else if (route !== marked[0])
      findings.problem(
        route.name,
        `${marked[0].name} has ${decorator} too.`,
        'Keep one, and declare the other with @Returns.',
      );
    else if (route.declared.self && route.declared.collection)
      findings.problem(route.name, 'it has both @Self and @Collection.', 'Keep one.');
  }
  if (!resource.dto) return undefined;
  const gets = resource.routes.filter(({ method }) => method === 'GET');
  const unmarked = gets.filter(({ declared }) => !declared.self && !declared.collection);
  return gets.find((route) => route === marked[0]) ?? unmarked.find((route) => ownShape(route) === shape);
}

/** The handler's part of an item's path. With no self, it is that of the writes to `:id`. */
function ownItemPath({ self, routes, dto }: Resource): string | undefined {
  if (self || !dto) return self?.nest.ownPath;
  const below = routes.find((route) => isAtOrBelow(ownShape(route), '/:'));
  return below && `/:"${parsePath(below.nest.ownPath).parameters[0].name}"`;
}

function settle(resource: Resource, findings: Findings): void {
  resource.self = pick(resource, 'self', '/:', findings);
  resource.collection = pick(resource, 'collection', '', findings);
  const ownPath = ownItemPath(resource);
  resource.itemPath = ownPath === undefined ? undefined : parsePath(resource.routes[0].nest.controllerPath + ownPath);
  const itemShape = ownPath === undefined ? undefined : parsePath(ownPath).shape;

  for (const route of resource.routes.filter((candidate) => candidate.resource === resource)) {
    if (route === resource.self) route.role = 'self';
    else if (route === resource.collection) route.role = 'collection';
    else route.role = itemShape !== undefined && isAtOrBelow(ownShape(route), itemShape) ? 'item' : 'other';
  }
}

function borrow(resource: Resource, routes: Route[]): void {
  resource.routes.push(...routes.filter((route) => !resource.routes.some((own) => samePlace(own, route))));
}

/** The latest version before this one, else the earliest after it. */
function nearest(resource: Resource, candidates: Resource[]): Resource | undefined {
  const compare = (a: Resource, b: Resource): number =>
    (a.version ?? '').localeCompare(b.version ?? '', 'en', { numeric: true });
  const sorted = candidates.toSorted(compare);
  return sorted.findLast((candidate) => compare(candidate, resource) < 0) ?? sorted[0];
}

/**
 * Gives each route of a controller its role. Where its handlers differ in version, each version has the neutral
 * routes too, and one without a self of its own links its items to the nearest version that has.
 */
export function assignRoles(versions: Resource[], findings: Findings): void {
  const neutral = [...(versions.find(({ version }) => version === undefined)?.routes ?? [])];
  for (const resource of versions) {
    borrow(resource, neutral);
    settle(resource, findings);
  }
  const withSelf = versions.filter(({ self }) => self);
  for (const resource of versions.filter(({ self }) => !self)) {
    const lender = nearest(resource, withSelf);
    if (!lender) continue;
    borrow(
      resource,
      lender.routes.filter(({ role }) => role === 'self' || role === 'item'),
    );
    settle(resource, findings);
  }
  for (const route of versions.flatMap(({ routes }) => routes)) {
    if (route.role !== 'self' && route.role !== 'collection') continue;
    const segment = lastFixedSegment(parsePath(route.nest.controllerPath + route.nest.ownPath).shape);
    route.rel = route.declared.collection?.rel ?? route.declared.action?.rel ?? segment ?? route.rel;
  }
}
