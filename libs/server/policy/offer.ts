import { acceptsNoValue } from '../../schema/index.js';
import { memoized, then, type JsonSchema, type MaybePromise } from '../../wire/index.js';
import type { Policy, Situation } from '../api/policy.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Destination } from '../exchange/place.js';
import { guardsPassedBy } from '../model/checks/embeds.js';
import type { Route } from '../model/model.js';
import { skipsMiddlewareOf } from '../model/routes/middleware.js';
import { hasCheckedParent } from '../model/routes/parents.js';
import { guardsOf } from '../nest/read/enhancers.js';
import { policyFor, situationFor, situationOf, withVerdict, type Asking, type Matter, type Verdict } from './ask.js';
import { conditionsOf, parentIfAllowed, type Condition, type Subject } from './conditions.js';
import { narrowedSchema } from './narrowing.js';

/** An action that this caller may take now, and on what terms. */
export interface Offer {
  /** The body's schema, where a policy has narrowed it. */
  narrowed?: JsonSchema;
  payload?: object;
}

export const PLAIN_OFFER: Offer = Object.freeze({});

/** An action that only the resource's state keeps from this caller, who is told why. */
export class Withholding {
  constructor(readonly reason: string) {}
}

export type Decision = Offer | Withholding | undefined;
export type Gate = (subject: Subject, place: Destination, exchange: Exchange) => MaybePromise<Decision>;

/** Decides once all that comes before the route's own policy has passed. */
type Decider = (subject: Subject, place: Destination, exchange: Exchange, parent?: object) => MaybePromise<Decision>;

function termsOf(route: Route, policy: Policy, situation: Situation, exchange: Exchange): MaybePromise<Decision> {
  if (!policy.narrow && !policy.payload) return PLAIN_OFFER;
  return then(policy.narrow?.(situation), (narrowing) => {
    const narrowed = narrowing && narrowedSchema(route, narrowing, exchange);
    if (narrowed && acceptsNoValue(narrowed)) return undefined;
    return then(policy.payload?.(situation), (payload) => (narrowed || payload ? { narrowed, payload } : PLAIN_OFFER));
  });
}

const matterOf = (
  { role }: Route,
  { resource }: Subject,
  { params }: Destination,
  parent: object | undefined,
): Matter => ({
  resource: role === 'item' ? resource : undefined,
  params,
  parent,
});

/** The terms of an action that is known to be on offer. */
export function termsFor(
  route: Route,
  subject: Subject,
  place: Destination,
  exchange: Exchange,
  isFromParent: boolean,
): MaybePromise<Decision> {
  return withParent(route, isFromParent, (_subject, _place, _exchange, parent) =>
    then(policyFor(route.policy!, exchange), (policy) =>
      termsOf(route, policy, situationFor(route, exchange, matterOf(route, subject, place, parent)), exchange),
    ),
  )(subject, place, exchange);
}

interface Deciding extends Asking {
  route: Route;
  exchange: Exchange;
}

const decide = (route: Route, policy: Policy, situation: Situation, exchange: Exchange): MaybePromise<Decision> =>
  withVerdict('allow', { policy, situation, route, exchange }, afterAllow);

const afterAllow = (allowed: Verdict, deciding: Deciding): MaybePromise<Decision> =>
  allowed === true ? withVerdict('when', deciding, afterWhen) : undefined;

function afterWhen(timely: Verdict, { route, policy, situation, exchange }: Deciding): MaybePromise<Decision> {
  if (timely === true) return termsOf(route, policy, situation, exchange);
  return timely && mayTellWhy(route, policy, exchange) ? new Withholding(timely) : undefined;
}

const passersOf = memoized((_route: Route) => new Map<Route | undefined, boolean>());

/** A reason tells of the resource, so it is not for a caller whom something that Halyard does not ask might refuse. */
function mayTellWhy(route: Route, policy: Policy, { api, route: current }: Exchange): boolean {
  if (policy.allow) return true;
  const known = passersOf(route);
  if (!known.has(current)) {
    const unasked = current
      ? guardsPassedBy(api, route, current).length > 0 || skipsMiddlewareOf(route, current, api.application)
      : guardsOf(api.application, route.nest).some(
          (guard) => !route.linkGuards.some((listed) => guard instanceof listed.guard),
        );
    known.set(current, !unasked);
  }
  return known.get(current)!;
}

function policyDecider(route: Route): Decider | undefined {
  const { policy, role } = route;
  // A link to another resource's self cannot ask that one's `allow` without loading it.
  if (!policy || role === 'self') return undefined;
  const decideLater = (matter: Matter, exchange: Exchange): MaybePromise<Decision> =>
    then(policyFor(policy, exchange), (made) => decide(route, made, situationFor(route, exchange, matter), exchange));
  return (subject, place, exchange, parent) => {
    const matter = matterOf(route, subject, place, parent);
    return policy.forRequest || exchange.caller?.isKnown === false
      ? decideLater(matter, exchange)
      : decide(route, policy.known, situationFor(route, exchange, matter), exchange);
  };
}

/** `@Unlinked({ when })` hides the link, and with it any reason. */
function unlessUnlinked(route: Route, next: Decider | undefined): Decider | undefined {
  const when = route.declared.unlinked?.when;
  if (!when || route.role === 'self') return next;
  return (subject, place, exchange, parent) => {
    const { resource, params } = matterOf(route, subject, place, parent);
    // An OPTIONS has no resource where there is no self.
    const hides = (): MaybePromise<boolean> =>
      (route.role !== 'item' || resource !== undefined) && when(situationOf(exchange, resource, params, parent));
    return then(then(exchange.caller?.identify(), hides), (isHidden) =>
      isHidden ? undefined : next ? next(subject, place, exchange, parent) : PLAIN_OFFER,
    );
  };
}

/** `isFromParent`: the link stands on the parent itself, which then need not be loaded. */
function withParent(route: Route, isFromParent: boolean, next: Decider): Gate {
  if (!hasCheckedParent(route.resource)) return next;
  if (isFromParent) return (subject, place, exchange) => next(subject, place, exchange, subject.resource);
  return (subject, place, exchange) =>
    then(parentIfAllowed(route, place.params, exchange), (parent) => parent && next(subject, place, exchange, parent));
}

const guarded =
  (gate: Gate | undefined, condition: Condition): Gate =>
  (subject, place, exchange) =>
    then(condition(subject, place, exchange), (passed) =>
      passed ? (gate ? gate(subject, place, exchange) : PLAIN_OFFER) : undefined,
    );

/** Decides the links to a route. Undefined where they are always offered. */
export function gateOf(route: Route, isFromParent = false): Gate | undefined {
  const decider = unlessUnlinked(route, policyDecider(route));
  // A link to a self is not worth a query.
  const needsParent = hasCheckedParent(route.resource) && (route.role !== 'self' || isFromParent);
  const gate = needsParent ? withParent(route, isFromParent, decider ?? ((): Offer => PLAIN_OFFER)) : decider;
  return conditionsOf(route, isFromParent).reduceRight(guarded, gate);
}

export async function offerOf(
  route: Route,
  subject: Subject,
  place: Destination,
  exchange: Exchange,
): Promise<Offer | undefined> {
  const gate = gateOf(route);
  const decision = gate ? await gate(subject, place, exchange) : PLAIN_OFFER;
  return decision instanceof Withholding ? undefined : decision;
}
