import { ForbiddenException } from '@nestjs/common';
import { then, type MaybePromise } from '../../wire/index.js';
import type { Policy, Situation } from '../api/policy.js';
import type { Exchange } from '../exchange/exchange.js';
import type { PolicySource, Route } from '../model/model.js';

export function policyFor(source: PolicySource, exchange: Exchange): MaybePromise<Policy> {
  const { forRequest } = source;
  return forRequest ? exchange.once(source, undefined, () => forRequest(exchange.request)) : source.known;
}

export const situationOf = (exchange: Exchange, resource: unknown, params: Record<string, string>): Situation => ({
  resource,
  params,
  user: exchange.user,
  request: exchange.request,
});

const isTrue = (answer: unknown): boolean => answer === true;

/** Only `true` passes: a policy that forgets to return refuses. */
export function passes(policy: Policy, question: 'allow' | 'when', situation: Situation): MaybePromise<boolean> {
  return policy[question] ? then(policy[question](situation), isTrue) : true;
}

/** Asks one question of a route's policy, if it has one. */
export function ask(
  route: Route,
  question: 'allow' | 'when',
  exchange: Exchange,
  resource: unknown,
  params: Record<string, string>,
): MaybePromise<boolean> {
  if (!route.policy) return true;
  return then(policyFor(route.policy, exchange), (policy) =>
    passes(policy, question, situationOf(exchange, resource, params)),
  );
}

export const notAllowed = (): ForbiddenException => new ForbiddenException('You may not do this.');

export async function requireAllow(
  route: Route,
  exchange: Exchange,
  resource: unknown,
  params: Record<string, string>,
): Promise<void> {
  if (!(await ask(route, 'allow', exchange, resource, params))) throw notAllowed();
}
