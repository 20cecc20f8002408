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
export interface Matter {
  resource: unknown;
  params: Record<string, string>;
  parent: object | undefined;
}

class Asked {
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
  const situation: Situation = new Asked(resource, params, exchange.user, exchange.request);
  if (parent) situation.parent = parent;
  return situation;
}

/** For the route's own policy. One that has asked for no resource gets none for links either, so that the two cannot differ. */
export function situationFor(route: Route, exchange: Exchange, { resource, params, parent }: Matter): Situation {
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

export function reasonIn(thrown: unknown): string {
  if (isRefused(thrown)) return thrown.reason;
  throw thrown;
}

/** Only `true` passes: a policy that forgets to return refuses. */
const isYes = (answer: unknown): boolean => answer === true;

const isRefusal = (thrown: unknown): false => (reasonIn(thrown), false);

/** A policy that lacks the question passes it. */
export const answerOf = (policy: Policy, question: Question, situation: Situation): MaybePromise<boolean> =>
  policy[question] ? policy[question](situation) : true;

/** `refused` makes the outcome of what the policy has thrown. */
function put<T>(
  route: Route,
  question: Question,
  exchange: Exchange,
  matter: Matter,
  refused: (thrown: unknown) => T,
): MaybePromise<boolean | T> {
  if (!route.policy) return true;
  return then(policyFor(route.policy, exchange), (policy): MaybePromise<boolean | T> => {
    let answer: MaybePromise<boolean>;
    try {
      answer = answerOf(policy, question, situationFor(route, exchange, matter));
    } catch (thrown) {
      return refused(thrown);
    }
    return isThenable(answer) ? Promise.resolve(answer).then(isYes, refused) : isYes(answer);
  });
}

export const isAllowed = (route: Route, exchange: Exchange, matter: Matter): MaybePromise<boolean> =>
  put(route, 'allow', exchange, matter, isRefusal);

/** Asks one question of a route's policy, if it has one. */
export const ask = (route: Route, question: Question, exchange: Exchange, matter: Matter): MaybePromise<Verdict> =>
  put(route, question, exchange, matter, reasonIn);

export const notAllowed = (verdict: Verdict): ForbiddenException =>
  new ForbiddenException(verdict || 'You may not do this.');

function requireYes(verdict: Verdict): void {
  if (verdict !== true) throw notAllowed(verdict);
}

export const requireAllow = (route: Route, exchange: Exchange, matter: Matter): MaybePromise<void> =>
  then(ask(route, 'allow', exchange, matter), requireYes);

export async function requireWhen(route: Route, exchange: Exchange, matter: Matter): Promise<void> {
  const verdict = await ask(route, 'when', exchange, matter);
  if (verdict !== true)
    throw new ConflictException(verdict || `"${route.rel}" cannot be done in the resource's present state.`);
}

export async function narrowingOf(route: Route, exchange: Exchange, matter: Matter): Promise<JsonSchema | undefined> {
  const policy = route.policy && (await policyFor(route.policy, exchange));
  return policy?.narrow?.(situationFor(route, exchange, matter));
}
