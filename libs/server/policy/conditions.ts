import { isThenable, then, type MaybePromise } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { shared } from '../exchange/loads.js';
import type { Destination } from '../exchange/place.js';
import type { Route } from '../model/model.js';
import { hasCheckedParent } from '../model/routes/parents.js';
import { isAllowed } from './ask.js';
import { passesLinkGuards } from './link-guards.js';
import { loadParent, undefinedIfRefused } from './load.js';

// What a caller has to pass before a route's own policy is asked.

/** What a document's links are about. */
export interface Subject {
  /** Undefined for a collection and the root. */
  resource: object | undefined;
  self: Destination | undefined;
  /** Self's `allow`, once asked. */
  visible: MaybePromise<boolean> | undefined;
}

export const subjectOf = (resource?: object, self?: Destination): Subject => ({ resource, self, visible: undefined });

export type Condition = (subject: Subject, place: Destination, exchange: Exchange) => MaybePromise<boolean>;

/** Undefined where a GET of it would be refused, or find nothing. */
export function parentIfAllowed(
  route: Route,
  params: Record<string, string>,
  exchange: Exchange,
): MaybePromise<object | undefined> {
  const parent = loadParent(route, params, exchange, true);
  return isThenable(parent) ? (parent as Promise<object>).catch(undefinedIfRefused) : parent;
}

/** Self's `allow`, behind its parent where that is checked. */
function passesSelf(
  self: Route,
  { resource, self: place }: Subject,
  exchange: Exchange,
  isAncestor = false,
): MaybePromise<boolean> {
  const params = place?.params ?? {};
  const askAllow = (parent?: object): MaybePromise<boolean> => isAllowed(self, exchange, { resource, params, parent });
  if (!hasCheckedParent(self.resource, isAncestor)) return askAllow();
  return (
    place !== undefined &&
    then(parentIfAllowed(self, params, exchange), (parent) => parent !== undefined && askAllow(parent))
  );
}

function isVisible(self: Route, subject: Subject, exchange: Exchange, isAncestor = false): MaybePromise<boolean> {
  if (subject.visible !== undefined) return shared(subject.visible, exchange.request);
  const visible = (subject.visible = passesSelf(self, subject, exchange, isAncestor));
  // From then on it is at hand, and costs no promise.
  if (isThenable(visible))
    visible.then(
      (settled) => (subject.visible = settled),
      () => undefined,
    );
  return visible;
}

/** A guard sees a URL and no resource, so its answer holds for every link to that URL. */
export const passesGuardsOf = (
  self: Route,
  place: Destination | undefined,
  exchange: Exchange,
): MaybePromise<boolean> =>
  self.linkGuards.length === 0 ||
  (place !== undefined && exchange.once(self, place.head, () => passesLinkGuards(self, place.params, exchange)));

/** Whether self's listed guards, its parent and its `allow` let this caller have a resource that has come another way. */
export function mayHave(self: Route, subject: Subject, exchange: Exchange): MaybePromise<boolean> {
  const passed = passesGuardsOf(self, subject.self, exchange);
  if (!self.policy && !hasCheckedParent(self.resource)) return passed;
  const answer = (): MaybePromise<boolean> =>
    exchange.once(self.nest, subject.resource, () => passesSelf(self, subject, exchange));
  return then(passed, (yes) => yes && then(answer(), (visible) => (subject.visible = visible)));
}

/** In the order in which a request would meet them. `isFromParent`: the subject is the route's parent. */
export function conditionsOf(route: Route, isFromParent: boolean): Condition[] {
  const isBehindParent = isFromParent && hasCheckedParent(route.resource);
  const self = isBehindParent ? route.resource.parent!.self : route.role === 'item' ? route.resource.self : undefined;
  const conditions: Condition[] = [];
  if (route.linkGuards.length > 0) {
    conditions.push((_subject, place, exchange) =>
      route.role === 'self' ? passesGuardsOf(route, place, exchange) : passesLinkGuards(route, place.params, exchange),
    );
  }
  if (self?.linkGuards.length && (route.loads || isBehindParent))
    conditions.push((subject, _place, exchange) => passesGuardsOf(self, subject.self, exchange));
  if (self?.policy || (isBehindParent && hasCheckedParent(self!.resource, true)))
    conditions.push((subject, _place, exchange) => isVisible(self!, subject, exchange, isBehindParent));
  return conditions;
}
