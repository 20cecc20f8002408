import { ConflictException, ForbiddenException } from '@nestjs/common';
import { isThenable, then, type JsonSchema, type MaybePromise } from '../../wire/index.js';
import type { Policy, Situation } from '../api/policy.js';
import type { Exchange } from '../exchange/exchange.js';
import type { PolicySource, Route } from '../model/model.js';
import { isRefused } from './refuse.js';

/** True, or else the reason if `refuse` gave one. */
export type Verdict = boolean | string;

/** The policy, once it can be asked: by then the caller is known too. */
export function policyFor(source: PolicySource, exchange: Exchange): MaybePromise<Policy> {
  const { forRequest } = source;
  if (!forRequest && !exchange.caller) return source.known;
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

export function situationOf(
  exchange: Exchange,
  resource: unknown,
  params: Record<string, string>,
  parent: object | undefined,
): Situation {
  const situation: Situation = { resource, params, user: exchange.user, request: exchange.request };
  if (parent) situation.parent = parent;
  return situation;
}

/** For the route's own policy. One that has asked for no resource gets none for links either, so that the two cannot differ. */
export function situationFor(route: Route, exchange: Exchange, { resource, params, parent }: Matter): Situation {
  const situation = situationOf(exchange, resource, params, parent);
  if (route.declared.action?.load !== false) return situation;
  return Object.defineProperty(situation, 'resource', {
    enumerable: false,
    get(): never {
      throw new Error(
        `${route.name}: its policy reads resource, but it has load: false. Go by params, or remove that option.`,
      );
    },
  });
}

function reasonIn(thrown: unknown): string {
  if (isRefused(thrown)) return thrown.reason;
  throw thrown;
}

/** A question that is being put to a policy. */
export interface Asking {
  policy: Policy;
  situation: Situation;
}

/**
 * Asks, and goes on with the verdict. Only `true` passes: a policy that forgets to return refuses. This runs for each action
 * of each item, so it makes one promise where the policy makes one, and else none.
 */
export function withVerdict<A extends Asking, T>(
  question: 'allow' | 'when',
  asking: A,
  next: (verdict: Verdict, asking: A) => MaybePromise<T>,
): MaybePromise<T> {
  const { policy, situation } = asking;
  let answer: MaybePromise<boolean>;
  try {
    answer = policy[question] ? policy[question](situation) : true;
  } catch (thrown) {
    return next(reasonIn(thrown), asking);
  }
  return isThenable(answer) ? withLaterVerdict(answer, asking, next) : next(answer === true, asking);
}

const withLaterVerdict = <A, T>(
  answer: PromiseLike<unknown>,
  asking: A,
  next: (verdict: Verdict, asking: A) => MaybePromise<T>,
): Promise<T> =>
  Promise.resolve(answer).then(
    (settled) => next(settled === true, asking),
    (thrown: unknown) => next(reasonIn(thrown), asking),
  );

const asItIs = (verdict: Verdict): Verdict => verdict;
const isYes = (verdict: Verdict): boolean => verdict === true;

function askThen<T>(
  route: Route,
  question: 'allow' | 'when',
  exchange: Exchange,
  matter: Matter,
  next: (verdict: Verdict) => T,
): MaybePromise<T> {
  if (!route.policy) return next(true);
  return then(policyFor(route.policy, exchange), (policy) =>
    withVerdict(question, { policy, situation: situationFor(route, exchange, matter) }, next),
  );
}

export const isAllowed = (route: Route, exchange: Exchange, matter: Matter): MaybePromise<boolean> =>
  askThen(route, 'allow', exchange, matter, isYes);

/** Asks one question of a route's policy, if it has one. */
export const ask = (
  route: Route,
  question: 'allow' | 'when',
  exchange: Exchange,
  matter: Matter,
): MaybePromise<Verdict> => askThen(route, question, exchange, matter, asItIs);

export const notAllowed = (verdict: Verdict): ForbiddenException =>
  new ForbiddenException(verdict || 'You may not do this.');

export async function requireAllow(route: Route, exchange: Exchange, matter: Matter): Promise<void> {
  const verdict = await ask(route, 'allow', exchange, matter);
  if (verdict !== true) throw notAllowed(verdict);
}

export async function requireWhen(route: Route, exchange: Exchange, matter: Matter): Promise<void> {
  const verdict = await ask(route, 'when', exchange, matter);
  if (verdict !== true)
    throw new ConflictException(verdict || `"${route.rel}" cannot be done in the resource's present state.`);
}

export async function narrowingOf(route: Route, exchange: Exchange, matter: Matter): Promise<JsonSchema | undefined> {
  const policy = route.policy && (await policyFor(route.policy, exchange));
  return policy?.narrow?.(situationFor(route, exchange, matter));
}
