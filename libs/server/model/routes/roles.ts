import type { Resource, Route, TableEntry } from '../model.js';
import { isAtOrBelow, lastFixedSegment, parsePath, type Path } from './path.js';
import { nearestTo } from './versions.js';

const ownShape = (route: Route): string => parsePath(route.nest.ownPath).shape;
const samePlace = (a: Route, b: Route): boolean => a.method === b.method && ownShape(a) === ownShape(b);

/** Without prefix and version. */
export const barePath = ({ nest }: Route, ownPath = nest.ownPath): Path => parsePath(nest.controllerPath + ownPath);

/** Its self adds no parameter to the controller's path: `/me`, `/users/:userId/profile`. */
export const isSingleton = ({ self }: Resource): boolean => self !== undefined && !ownShape(self).includes(':');

export const isOfItem = ({ role }: Route): boolean => role === 'self' || role === 'item';

/** The routes that carry the decorators, else the GETs at the conventional paths. */
function findSelfAndCollection(resource: Resource): void {
  const gets = resource.routes.filter(({ method }) => method === 'GET');
  const unmarkedAt = (shape: string): Route | undefined =>
    gets.find((route) => !route.declared.self && !route.declared.collection && ownShape(route) === shape);

  const index = unmarkedAt('');
  const sole = index?.declared.returns?.type === resource.dto ? index : undefined;
  resource.self = gets.find(({ declared }) => declared.self) ?? unmarkedAt('/:') ?? sole;
  resource.collection =
    gets.find(({ declared }) => declared.collection) ?? (index === resource.self ? undefined : index);
}

/** Self's path; with no self, that of the writes to `:id`. */
function itemPathOf({ self, routes }: Resource): Path | undefined {
  const anchor = self ?? routes.find((route) => isAtOrBelow(ownShape(route), '/:'));
  if (!anchor) return undefined;
  const path = self ? barePath(self) : barePath(anchor, '/:key');
  // The names that the router knows, since Nest renames a bare `*`.
  return { ...path, parameters: anchor.path.parameters.slice(0, path.parameters.length) };
}

function roleIn({ self, collection, itemPath }: Resource, route: Route): Route['role'] {
  if (route === self) return 'self';
  if (route === collection) return 'collection';
  return itemPath && isAtOrBelow(barePath(route).shape, itemPath.shape) ? 'item' : 'other';
}

function setRoles(resource: Resource): void {
  if (!resource.dto) return;
  findSelfAndCollection(resource);
  resource.itemPath = itemPathOf(resource);
  if (resource.collection) resource.path = barePath(resource.collection);

  for (const route of resource.routes.filter((candidate) => candidate.resource === resource)) {
    route.role = roleIn(resource, route);
    if (route.role !== 'self' && route.role !== 'collection') continue;
    const { collection, action } = route.declared;
    route.rel = collection?.rel ?? action?.rel ?? lastFixedSegment(barePath(route).shape) ?? route.rel;
  }
}

function borrow(resource: Resource, routes: Route[]): void {
  resource.routes.push(
    ...routes.filter((route) => route.resource !== resource && !resource.routes.some((own) => samePlace(own, route))),
  );
  setRoles(resource);
}

/**
 * Gives each route of a controller its role. Where its handlers differ in version, each version has the neutral
 * routes too, and one without a self of its own links its items to the nearest version that has.
 */
export function assignRoles(versions: Resource[]): void {
  const neutral = [...(versions.find(({ version }) => version === undefined)?.routes ?? [])];
  for (const resource of versions) borrow(resource, neutral);

  const withSelf = versions.filter(({ self }) => self);
  for (const resource of versions.filter(({ self }) => !self)) {
    const lent = nearestTo(resource.version, withSelf).flatMap(({ routes }) => routes);
    borrow(resource, lent.filter(isOfItem));
  }
}

export const isOurs = (entry: TableEntry | undefined): boolean =>
  Boolean(entry?.route ?? entry?.root ?? entry?.isEndpoint);

/** Self's `allow` needs the resource, so it is asked after the handler. */
export const guardsItsResult = ({ role, policy, resource }: Route): boolean =>
  role === 'self' && (policy !== undefined || checksOwnParent(resource));

/** Whether self's result has to be the child of the parent in its URL. */
const checksOwnParent = ({ options, parentKeys }: Resource): boolean =>
  options.parent === true && parentKeys.length > 0;
