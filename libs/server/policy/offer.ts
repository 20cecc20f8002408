import { isThenable, then, type JsonSchema, type MaybePromise } from '../../wire/index.js';
import type { Policy, Situation } from '../api/policy.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Destination } from '../exchange/place.js';
import type { Route } from '../model/model.js';
import { ask, passes, policyFor, situationOf } from './ask.js';
import { passesLinkGuards } from './link-guards.js';

/** An action that this caller may take now, and on what terms. */
export interface Offer {
  narrowing?: JsonSchema;
  payload?: object;
}

export const PLAIN_OFFER: Offer = Object.freeze({});

/** What a document's links are about. */
export interface Subject {
  /** Undefined for a collection and the root. */
  resource: object | undefined;
  self: Destination | undefined;
  /** Self's `allow`, once asked. */
  visible: MaybePromise<boolean> | undefined;
}

export const subjectOf = (resource?: object, self?: Destination): Subject => ({ resource, self, visible: undefined });

type Condition = (subject: Subject, place: Destination, exchange: Exchange) => MaybePromise<boolean>;
export type Gate = (subject: Subject, place: Destination, exchange: Exchange) => MaybePromise<Offer | undefined>;

const askAllow = (self: Route, { resource, self: place }: Subject, exchange: Exchange): MaybePromise<boolean> =>
  ask(self, 'allow', exchange, resource, place?.params ?? {});

/** A guard sees a URL and no resource, so its answer holds for every link to that URL. */
const passesGuardsOfSelf = (self: Route, { head, params }: Destination, exchange: Exchange): MaybePromise<boolean> =>
  exchange.once(self, head, () => passesLinkGuards(self, params, exchange));

export const passesGuardsOf = (self: Route, place: Destination, exchange: Exchange): MaybePromise<boolean> =>
  self.linkGuards.length === 0 || passesGuardsOfSelf(self, place, exchange);

/** Whether self's listed guards and its `allow` let this caller have a resource that another one embeds. */
export function mayHave(self: Route, subject: Subject, exchange: Exchange): MaybePromise<boolean> {
  const { linkGuards, policy } = self;
  const passed =
    linkGuards.length === 0 || (subject.self !== undefined && passesGuardsOfSelf(self, subject.self, exchange));
  if (!policy) return passed;
  return then(
    passed,
    (yes) =>
      yes && (subject.visible = exchange.once(policy, subject.resource, () => askAllow(self, subject, exchange))),
  );
}

function termsOf(policy: Policy, situation: Situation): MaybePromise<Offer> {
  if (!policy.narrow && !policy.payload) return PLAIN_OFFER;
  return then(policy.narrow?.(situation), (narrowing) =>
    then(policy.payload?.(situation), (payload) => (narrowing || payload ? { narrowing, payload } : PLAIN_OFFER)),
  );
}

/** The terms of an action that is known to be on offer. */
export function termsFor(
  route: Route,
  { resource }: Subject,
  { params }: Destination,
  exchange: Exchange,
): MaybePromise<Offer> {
  const situation = situationOf(exchange, route.role === 'item' ? resource : undefined, params);
  return then(policyFor(route.policy!, exchange), (policy) => termsOf(policy, situation));
}

/** Written without closures where the answers are at hand: this runs for each action of each item. */
function decide(policy: Policy, situation: Situation): MaybePromise<Offer | undefined> {
  const allowed = passes(policy, 'allow', situation);
  return isThenable(allowed)
    ? allowed.then((yes) => (yes ? decideNow(policy, situation) : undefined))
    : allowed
      ? decideNow(policy, situation)
      : undefined;
}

function decideNow(policy: Policy, situation: Situation): MaybePromise<Offer | undefined> {
  const timely = passes(policy, 'when', situation);
  return isThenable(timely)
    ? timely.then((yes) => (yes ? termsOf(policy, situation) : undefined))
    : timely
      ? termsOf(policy, situation)
      : undefined;
}

function policyGate({ policy, role }: Route): Gate | undefined {
  // A link to another resource's self cannot ask that one's `allow` without loading it.
  if (!policy || role === 'self') return undefined;
  const isItem = role === 'item';
  return ({ resource }, { params }, exchange) => {
    const situation = situationOf(exchange, isItem ? resource : undefined, params);
    return policy.forRequest
      ? then(policyFor(policy, exchange), (made) => decide(made, situation))
      : decide(policy.known, situation);
  };
}

/** What a request to the route would have to pass before its own policy, in that order. */
function conditionsOf(route: Route): Condition[] {
  const self = route.role === 'item' ? route.resource.self : undefined;
  const conditions: Condition[] = [];
  if (route.linkGuards.length > 0) {
    conditions.push((_subject, place, exchange) =>
      route.role === 'self'
        ? passesGuardsOfSelf(route, place, exchange)
        : passesLinkGuards(route, place.params, exchange),
    );
  }
  if (self?.linkGuards.length && route.loads) {
    conditions.push(({ self: place }, _place, exchange) => !!place && passesGuardsOfSelf(self, place, exchange));
  }
  if (self?.policy)
    conditions.push((subject, _place, exchange) => (subject.visible ??= askAllow(self, subject, exchange)));
  return conditions;
}

const guarded =
  (gate: Gate | undefined, condition: Condition): Gate =>
  (subject, place, exchange) =>
    then(condition(subject, place, exchange), (passed) =>
      passed ? (gate ? gate(subject, place, exchange) : PLAIN_OFFER) : undefined,
    );

/** Decides the links to a route. Undefined where they are always offered. */
export const gateOf = (route: Route): Gate | undefined => conditionsOf(route).reduceRight(guarded, policyGate(route));

export function offerOf(
  route: Route,
  subject: Subject,
  place: Destination,
  exchange: Exchange,
): MaybePromise<Offer | undefined> {
  const gate = gateOf(route);
  return gate ? gate(subject, place, exchange) : PLAIN_OFFER;
}
