import { ConflictException } from '@nestjs/common';
import type { JsonSchema } from '../../wire/index.js';
import { paramsOf, type RouteExchange } from '../exchange/exchange.js';
import { isRead } from '../nest/read/http.js';
import { ask, policyFor, requireAllow, situationOf } from '../policy/ask.js';
import { resourceIn } from '../policy/load.js';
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

/** Self's own `allow`, on what its handler returned. */
export async function authorizeResult(result: unknown, exchange: RouteExchange): Promise<void> {
  const resource = resourceIn(result, exchange.route, exchange);
  if (resource) await authorize(exchange, resource);
}

/** For a result that an interceptor gave in the handler's place: a cache must not pass a policy by. */
export async function authorizeLate(exchange: RouteExchange): Promise<void> {
  const { route, request } = exchange;
  if (route.role === 'self') return void (route.policy && (await new Target(exchange).get()));
  const resource = route.loads ? await new Target(exchange).get() : undefined;
  await authorize(exchange, resource);
  // A write that is replayed has itself changed the state.
  if (isRead(request)) await requireWhen(exchange, resource);
}
