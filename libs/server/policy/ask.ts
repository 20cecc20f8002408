import { ConflictException, ForbiddenException } from '@nestjs/common';
import { isThenable, then, type JsonSchema, type MaybePromise } from '../../wire/index.js';
import type { Policy, Situation } from '../api/policy.js';
import type { Exchange } from '../exchange/exchange.js';
import type { PolicySource, Route } from '../model/model.js';
import { isRefused } from './refuse.js';

type Question = 'allow' | 'when';

/** True, or else the reason if `refuse` gave one. */
export type Verdict = boolean | string;

/** The policy, once it can be asked: by then the caller is known too. */
export function policyFor(source: PolicySource, exchange: Exchange): MaybePromise<Policy> {
  return source.forRequest || exchange.caller?.isKnown === false
    ? policyOnceIdentified(source, exchange)
    : source.known;
}

function policyOnceIdentified(source: PolicySource, exchange: Exchange): MaybePromise<Policy> {
  const { forRequest } = source;
  return then(exchange.caller?.identify(), () =>
    forRequest ? exchange.once(source, undefined, () => forRequest(exchange.request)) : source.known,
  );
}

/** What a policy is asked about. `parent` is there only under `@Hal(Dto, { parent: true })`. */
export interface AskedAbout {
  resource: unknown;
  params: Record<string, string>;
  parent: object | undefined;
}

/** A class and no literal: see "Long-lived objects" in docs/architecture.md. */
class PolicySituation {
  constructor(
    readonly resource: unknown,
    readonly params: Record<string, string>,
    readonly user: unknown,
    readonly request: object,
  ) {}
}

export function situationOf(
  exchange: Exchange,
  resource: unknown,
  params: Record<string, string>,
  parent: object | undefined,
): Situation {
  const situation: Situation = new PolicySituation(resource, params, exchange.user, exchange.request);
  if (parent) situation.parent = parent;
  return situation;
}

/** With `load: false` a policy has no resource on a request. It gets none for a link either, so that the two agree. */
export function situationFor(route: Route, exchange: Exchange, { resource, params, parent }: AskedAbout): Situation {
  const situation = situationOf(exchange, resource, params, parent);
  return route.declared.action?.load === false ? withoutResource(situation, route) : situation;
}

function withoutResource(situation: Situation, route: Route): Situation {
  return Object.defineProperty(situation, 'resource', {
    enumerable: false,
    get(): never {
      throw new Error(
        `${route.name}: its policy reads resource, but it has load: false. Go by params, or remove that option.`,
      );
    },
  });
}

/** The reason that `refuse` gave. Any other error is thrown again. */
export function reasonIn(thrown: unknown): string {
  if (isRefused(thrown)) return thrown.reason;
  throw thrown;
}

/** Only `true` passes: a policy that forgets to return refuses. */
const isYes = (answer: unknown): boolean => answer === true;

function falseIfRefused(thrown: unknown): false {
  if (isRefused(thrown)) return false;
  throw thrown;
}

/** A policy that lacks the question passes it. */
export const answerOf = (policy: Policy, question: Question, situation: Situation): MaybePromise<boolean> =>
  policy[question] ? policy[question](situation) : true;

/** `refused` turns what the policy has thrown into an answer, or throws it again. */
function askPolicy<T>(
  route: Route,
  question: Question,
  exchange: Exchange,
  about: AskedAbout,
  refused: (thrown: unknown) => T,
): MaybePromise<boolean | T> {
  if (!route.policy) return true;
  return then(policyFor(route.policy, exchange), (policy): MaybePromise<boolean | T> => {
    let answer: MaybePromise<boolean>;
    try {
      answer = answerOf(policy, question, situationFor(route, exchange, about));
    } catch (thrown) {
      return refused(thrown);
    }
    return isThenable(answer) ? Promise.resolve(answer).then(isYes, refused) : isYes(answer);
  });
}

export const isAllowed = (route: Route, exchange: Exchange, about: AskedAbout): MaybePromise<boolean> =>
  askPolicy(route, 'allow', exchange, about, falseIfRefused);

/** Asks one question of a route's policy, if it has one. */
export const ask = (route: Route, question: Question, exchange: Exchange, about: AskedAbout): MaybePromise<Verdict> =>
  askPolicy(route, question, exchange, about, reasonIn);

export const notAllowed = (verdict: Verdict): ForbiddenException =>
  new ForbiddenException(verdict || 'You may not do this.');

function requireYes(verdict: Verdict): void {
  if (verdict !== true) throw notAllowed(verdict);
}

export const requireAllow = (route: Route, exchange: Exchange, about: AskedAbout): MaybePromise<void> =>
  then(ask(route, 'allow', exchange, about), requireYes);

export async function requireWhen(route: Route, exchange: Exchange, about: AskedAbout): Promise<void> {
  const verdict = await ask(route, 'when', exchange, about);
  if (verdict !== true)
    throw new ConflictException(verdict || `"${route.rel}" cannot be done in the resource's present state.`);
}

export async function narrowingOf(
  route: Route,
  exchange: Exchange,
  about: AskedAbout,
): Promise<JsonSchema | undefined> {
  const policy = route.policy && (await policyFor(route.policy, exchange));
  return policy?.narrow?.(situationFor(route, exchange, about));
}
