import { ConflictException } from '@nestjs/common';
import { then, type JsonSchema, type MaybePromise } from '../../wire/index.js';
import { paramsOf, type RouteExchange } from '../exchange/exchange.js';
import type { SingleResult } from '../model/model.js';
import { guardsItsResult } from '../model/routes/roles.js';
import { isRead } from '../nest/read/http.js';
import { ask, notAllowed, policyFor, requireAllow, situationOf } from '../policy/ask.js';
import { isPartOf } from '../policy/copies.js';
import { unwrapEarly } from '../policy/load.js';
import { hasKey } from '../policy/resource-check.js';
import { watchPromises } from '../policy/watch-promises.js';
import { Target } from './target.js';

// The route's own policy, enforced on the request that is under way.

export const authorize = (exchange: RouteExchange, resource: object | undefined): Promise<void> =>
  requireAllow(exchange.route, exchange, resource, paramsOf(exchange.request));

export async function requireWhen(exchange: RouteExchange, resource: object | undefined): Promise<void> {
  const { route, request } = exchange;
  if (await ask(route, 'when', exchange, resource, paramsOf(request))) return;
  throw new ConflictException(`"${route.rel}" cannot be done in the resource's present state.`);
}

export async function narrowingOf(
  exchange: RouteExchange,
  resource: object | undefined,
): Promise<JsonSchema | undefined> {
  const { route, request } = exchange;
  const policy = route.policy && (await policyFor(route.policy, exchange));
  return policy?.narrow?.(situationOf(exchange, resource, paramsOf(request)));
}

/** Self's own `allow`, on the very object that is to go out. It is not asked again about that, or about a part of it. */
export function authorizeResource(resource: object, exchange: RouteExchange): MaybePromise<void> {
  const { route, request, allowed } = exchange;
  if (allowed && isPartOf(resource, allowed)) return;
  const answer = ask(route, 'allow', exchange, resource, paramsOf(request));
  if (answer !== true) watchPromises(resource, (route.result as SingleResult).document);
  return then(answer, (yes) => {
    if (!yes) throw notAllowed();
    exchange.allowed = resource;
  });
}

/** For a request that an interceptor answers in the handler's place: a cache must not pass a policy by. */
export function authorizeLate(exchange: RouteExchange): MaybePromise<void> {
  const { route, isAdmitted } = exchange;
  if (isAdmitted) return;
  exchange.isAdmitted = true;
  return route.policy || route.loads ? authorizeAfresh(exchange) : undefined;
}

async function authorizeAfresh(exchange: RouteExchange): Promise<void> {
  const { route, request } = exchange;
  // What is cached may have been deleted since, or taken from this caller.
  if (route.role === 'self') return void (await new Target(exchange).get());
  const resource = route.loads ? await new Target(exchange).get() : undefined;
  await authorize(exchange, resource);
  // A write that is replayed has itself changed the state.
  if (isRead(request)) await requireWhen(exchange, resource);
}

/** Holds a result that did not come from the handler to the route's policy. An envelope with no resource in it has nothing to ask about. */
export function authorizeSupplied(result: unknown, exchange: RouteExchange): MaybePromise<void> {
  const { route, request, allowed } = exchange;
  if (allowed || !guardsItsResult(route)) return authorizeLate(exchange);
  const { document } = route.result as SingleResult;
  const resource = unwrapEarly(result, route, document, request.query);
  watchPromises(resource, document);
  return then(authorizeLate(exchange), () =>
    hasKey(document, resource) ? authorizeResource(resource, exchange) : undefined,
  );
}
