import { acceptsNoValue } from '../../schema/index.js';
import { memoized, then, type MaybePromise } from '../../wire/index.js';
import type { Policy, Situation } from '../api/policy.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Destination } from '../exchange/place.js';
import type { Route } from '../model/model.js';
import { isListed } from '../model/routes/link-guards.js';
import { skipsMiddlewareOf } from '../model/routes/middleware.js';
import { hasCheckedParent } from '../model/routes/parents.js';
import { skippedGuardsOf } from '../model/routes/skipped-guards.js';
import { guardsOf } from '../nest/read/enhancers.js';
import { answerOf, policyFor, reasonIn, situationFor, situationOf } from './ask.js';
import { conditionsOf, parentIfAllowed } from './conditions.js';
import {
  decisionOf,
  Inquiry,
  NOT_YET,
  PLAIN_OFFER,
  Withholding,
  type Decision,
  type Gate,
  type Offer,
  type Outcome,
  type Step,
  type Subject,
} from './inquiry.js';
import { narrowedSchema } from './narrowing.js';

function termsOf(route: Route, policy: Policy, situation: Situation, exchange: Exchange): MaybePromise<Decision> {
  return then(policy.narrow?.(situation), (narrowing) => {
    const narrowed = narrowing && narrowedSchema(route, narrowing, exchange);
    if (narrowed && acceptsNoValue(narrowed)) return undefined;
    return then(policy.payload?.(situation), (payload) => (narrowed || payload ? { narrowed, payload } : PLAIN_OFFER));
  });
}

const mayTellByRoute = memoized((_route: Route) => new Map<Route | undefined, boolean>());

/** A reason reveals the resource's state. With no `allow`, it is kept back if an unasked guard or middleware might refuse. */
function mayTellWhy(route: Route, policy: Policy, { api, route: current }: Exchange): boolean {
  if (policy.allow) return true;
  const known = mayTellByRoute(route);
  if (!known.has(current)) {
    const unasked = current
      ? skippedGuardsOf(api, route, current).length > 0 || skipsMiddlewareOf(route, current, api.application)
      : guardsOf(api.application, route.nest).some((guard) => !isListed(guard, route));
    known.set(current, !unasked);
  }
  return known.get(current)!;
}

/** A route on a collection has no resource. */
const resourceFor = ({ role }: Route, { subject }: Inquiry): object | undefined =>
  role === 'item' ? subject.resource : undefined;

/** `isFromParent`: the link stands on the parent itself, which then need not be loaded. */
const parentStep = (route: Route, isFromParent: boolean): Step<object | undefined> => ({
  ask: ({ place, exchange }) => (isFromParent ? undefined : parentIfAllowed(route, place.params, exchange)),
  judge(loaded, inquiry): Outcome {
    inquiry.parent = isFromParent ? inquiry.subject.resource : loaded;
    return isFromParent || loaded ? NOT_YET : undefined;
  },
});

/** `@Unlinked({ when })` hides the link, and with it any reason. */
const unlinkedStep = (route: Route, when: (situation: Situation) => MaybePromise<boolean>): Step<boolean> => ({
  ask(inquiry): MaybePromise<boolean> {
    const { place, exchange, parent } = inquiry;
    const resource = resourceFor(route, inquiry);
    // An OPTIONS has no resource where there is no self.
    const hides = (): MaybePromise<boolean> =>
      (route.role !== 'item' || resource !== undefined) && when(situationOf(exchange, resource, place.params, parent));
    return then(exchange.caller?.identify(), hides);
  },
  judge: (isHidden) => (isHidden ? undefined : NOT_YET),
});

const policyStep = (route: Route): Step<Policy> => ({
  ask: ({ exchange }) => policyFor(route.policy!, exchange),
  judge(policy, inquiry): Outcome {
    const { exchange, place, parent } = inquiry;
    inquiry.policy = policy;
    inquiry.situation = situationFor(route, exchange, {
      resource: resourceFor(route, inquiry),
      params: place.params,
      parent,
    });
    return NOT_YET;
  },
});

const ALLOW: Step = {
  ask: ({ policy, situation }) => answerOf(policy!, 'allow', situation!),
  judge: (answer) => (answer === true ? NOT_YET : undefined),
  recover: withholdingFor,
};

/** Only `refuse` gives a reason: text that a policy returns is just not `true`. */
function withholdingFor(thrown: unknown): Withholding {
  return new Withholding(reasonIn(thrown));
}

const whenStep = (route: Route): Step => ({
  ask: ({ policy, situation }) => answerOf(policy!, 'when', situation!),
  judge(answer, { policy, exchange }): Outcome {
    if (answer === true) return NOT_YET;
    return answer instanceof Withholding && answer.reason && mayTellWhy(route, policy!, exchange) ? answer : undefined;
  },
  recover: withholdingFor,
});

const termsStep = (route: Route): Step<Decision> => ({
  ask: ({ policy, situation, exchange }) =>
    policy!.narrow || policy!.payload ? termsOf(route, policy!, situation!, exchange) : PLAIN_OFFER,
  judge: (decision) => decision,
});

/** Decides the links to a route. Undefined where they are always offered. */
export function gateOf(route: Route, isFromParent = false): Gate | undefined {
  const steps: Step[] = conditionsOf(route, isFromParent);
  const isToSelf = route.role === 'self';
  const hiddenWhen = route.declared.unlinked?.when;
  // For a link to a self, neither the parent nor the target is loaded: that would cost a query for each link.
  if (hasCheckedParent(route.resource) && (!isToSelf || isFromParent)) steps.push(parentStep(route, isFromParent));
  if (hiddenWhen && !isToSelf) steps.push(unlinkedStep(route, hiddenWhen));
  if (route.policy && !isToSelf) steps.push(policyStep(route), ALLOW, whenStep(route), termsStep(route));
  return steps.length > 0 ? steps : undefined;
}

/** The terms of an action that is known to be on offer. */
export function termsFor(
  route: Route,
  subject: Subject,
  place: Destination,
  exchange: Exchange,
  isFromParent: boolean,
): MaybePromise<Decision> {
  const parent = hasCheckedParent(route.resource) ? [parentStep(route, isFromParent)] : [];
  return decisionOf(new Inquiry([...parent, policyStep(route), termsStep(route)], subject, place, exchange));
}

export async function offerOf(
  route: Route,
  subject: Subject,
  place: Destination,
  exchange: Exchange,
): Promise<Offer | undefined> {
  const decision = await decisionOf(new Inquiry(gateOf(route) ?? [], subject, place, exchange));
  return decision instanceof Withholding ? undefined : decision;
}
