import { isThenable, then, type MaybePromise } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { shared } from '../exchange/loads.js';
import type { Destination } from '../exchange/place.js';
import type { Route } from '../model/model.js';
import { hasCheckedParent } from '../model/routes/parents.js';
import { isAllowed } from './ask.js';
import { NOT_YET, type Outcome, type Step, type Subject } from './inquiry.js';
import { passesLinkGuards } from './link-guards.js';
import { loadParent, undefinedIfRefused } from './load.js';

// What a caller has to pass before a route's own policy is asked.

export const subjectOf = (resource?: object, self?: Destination): Subject => ({
  resource,
  self,
  visible: undefined,
  onVisible: undefined,
});

const condition = (ask: Step<boolean>['ask']): Step<boolean> => ({
  ask,
  judge: (passed) => (passed ? NOT_YET : undefined),
});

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
  if (!hasCheckedParent(self.resource, isAncestor))
    return isAllowed(self, exchange, { resource, params, parent: undefined });
  return place !== undefined && passesBehindParent(self, resource, params, exchange);
}

const passesBehindParent = (
  self: Route,
  resource: unknown,
  params: Record<string, string>,
  exchange: Exchange,
): MaybePromise<boolean> =>
  then(
    parentIfAllowed(self, params, exchange),
    (parent) => parent !== undefined && isAllowed(self, exchange, { resource, params, parent }),
  );

/** Self is asked once for all of a subject's links. */
const visibility = (self: Route, isAncestor: boolean): Step<boolean> => ({
  ask: ({ subject, exchange }) =>
    subject.visible === undefined
      ? (subject.visible = passesSelf(self, subject, exchange, isAncestor))
      : shared(subject.visible, exchange.request),
  judge(visible, { subject }): Outcome {
    const { onVisible } = subject;
    subject.visible = visible;
    subject.onVisible = undefined;
    onVisible?.();
    return visible ? NOT_YET : undefined;
  },
});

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
export function conditionsOf(route: Route, isFromParent: boolean): Step<boolean>[] {
  const isBehindParent = isFromParent && hasCheckedParent(route.resource);
  const self = isBehindParent ? route.resource.parent!.self : route.role === 'item' ? route.resource.self : undefined;
  const conditions: Step<boolean>[] = [];
  if (route.linkGuards.length > 0) {
    conditions.push(
      condition(({ place, exchange }) =>
        route.role === 'self'
          ? passesGuardsOf(route, place, exchange)
          : passesLinkGuards(route, place.params, exchange),
      ),
    );
  }
  if (self?.linkGuards.length && (route.loads || isBehindParent))
    conditions.push(condition(({ subject, exchange }) => passesGuardsOf(self, subject.self, exchange)));
  if (self?.policy || (isBehindParent && hasCheckedParent(self!.resource, true)))
    conditions.push(visibility(self!, isBehindParent));
  return conditions;
}
