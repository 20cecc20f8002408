import { then, type MaybePromise } from '../../wire/index.js';
import { paramsOf, type RouteExchange } from '../exchange/exchange.js';
import type { SingleResult } from '../model/model.js';
import { guardsItsResult } from '../model/routes/roles.js';
import { isRead } from '../nest/read/http.js';
import { ask, notAllowed, requireAllow, requireWhen, type AskedAbout } from '../policy/ask.js';
import { isPartOf } from '../policy/copies.js';
import { unwrapEarly } from '../policy/envelope.js';
import { parentOf } from '../policy/load.js';
import { requireOwnParent } from '../policy/own-parent.js';
import { hasKey } from '../policy/resource-check.js';
import { watchPromises } from '../policy/watch-promises.js';
import { Target } from './target.js';

// The route's own policy, enforced on the request that is under way.

/** What the policy is asked about. It throws what a GET of the parent would answer. */
export function askedAboutIn(exchange: RouteExchange, resource: object | undefined): MaybePromise<AskedAbout> {
  const params = paramsOf(exchange.request);
  return then(parentOf(exchange.route, params, exchange), (parent) => ({ resource, params, parent }));
}

/** Self's own checks, on the very object that is to go out. It is not asked again about that, or about a part of it. */
export function authorizeResource(resource: object, exchange: RouteExchange): MaybePromise<void> {
  const { route, allowed } = exchange;
  if (allowed && isPartOf(resource, allowed)) return;
  const answer = then(askedAboutIn(exchange, resource), (about) => {
    // A copy that an interceptor has made of the parent's own item may lack the key.
    if (!allowed) requireOwnParent(route, exchange, about);
    return ask(route, 'allow', exchange, about);
  });
  if (answer !== true) watchPromises(resource, (route.result as SingleResult).document);
  return then(answer, (verdict) => {
    if (verdict !== true) throw notAllowed(verdict);
    exchange.allowed = resource;
  });
}

/** For a request that an interceptor answers in the handler's place: a cache must not pass a policy by. */
export function authorizeLate(exchange: RouteExchange): MaybePromise<void> {
  const { route, isAdmitted } = exchange;
  if (isAdmitted) return;
  exchange.isAdmitted = true;
  return route.policy || route.loads || route.resource.options.parent ? authorizeAfresh(exchange) : undefined;
}

async function authorizeAfresh(exchange: RouteExchange): Promise<void> {
  const { route, request } = exchange;
  // What is cached may have been deleted since, or taken from this caller.
  if (route.role === 'self') return void (await new Target(exchange).get());
  const resource = route.loads ? await new Target(exchange).get() : undefined;
  const about = await askedAboutIn(exchange, resource);
  await requireAllow(route, exchange, about);
  // A write that is replayed has itself changed the state.
  if (isRead(request)) await requireWhen(route, exchange, about);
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
