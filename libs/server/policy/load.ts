import { HttpException } from '@nestjs/common';
import { refresh, unwrapped } from '../../schema/index.js';
import type { MaybePromise } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Route, SingleResult } from '../model/model.js';
import { OUR_INTERCEPTOR } from '../model/routes/interception.js';
import { hasCheckedParent } from '../model/routes/parents.js';
import type { DerivedRequest } from '../nest/invoke/derived-request.js';
import { interceptorsFor, throughInterceptors } from '../nest/invoke/intercepted.js';
import { isCache } from '../nest/read/serializers.js';
import { requireAllow, type Matter } from './ask.js';
import { isPartOf } from './copies.js';
import { derive, unskipped } from './derive.js';
import { resourceIn } from './envelope.js';
import { askedOnce } from './link-guards.js';
import { notFound, requireOwnParent } from './own-parent.js';
import { assertResource } from './resource-check.js';
import { watchPromises } from './watch-promises.js';

/** The parameters of a request to `route`, by the names that `target` has for the same places in the path. */
export function paramsFor(target: Route, route: Route, params: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    target.path.parameters.map(({ name }, index) => [name, params[route.path.parameters[index]?.name]]),
  );
}

/** `isGuarded`: the request has passed self's guards already. `isQuiet`: their refusal is not the answer to it. */
export interface Loading {
  isGuarded?: boolean;
  isQuiet?: boolean;
  /** It is loaded as a parent, so its own parent is too. */
  isAncestor?: boolean;
}

/** Runs self's guards for this caller, and gives a way to call its handler. */
async function approach(
  self: Route,
  params: Record<string, string>,
  exchange: Exchange,
  { isGuarded, isQuiet }: Loading,
): Promise<[DerivedRequest, () => Promise<unknown>]> {
  const callable = await self.callable(exchange.request);
  const derived = derive(exchange, self, params);
  const guards = isGuarded ? [] : unskipped(callable.guards, exchange);
  if (isQuiet)
    await derived.mustPass(
      guards.map((guard) => askedOnce(guard, self, derived, exchange)),
      undefined,
    );
  else await derived.mustPass(guards, exchange.response);
  exchange.learnFrom(derived.request);
  // The query was meant for another handler.
  derived.request.query = {};
  return [derived, () => callable.call(derived.context)];
}

/** The resource that a route's path lies below, loaded once for a request. Throws what its GET would answer. */
export function loadParent(
  route: Route,
  params: Record<string, string>,
  exchange: Exchange,
  isQuiet = false,
): MaybePromise<object> {
  const self = route.resource.parent!.self!;
  const own = paramsFor(self, route, params);
  return exchange.once(self.resource, JSON.stringify(own), async () => {
    const parent = await load(self, own, exchange, { isQuiet, isAncestor: true });
    if (!parent) throw notFound(route);
    return parent;
  });
}

/** The same, where the controller has asked for it. */
export function parentOf(
  route: Route,
  params: Record<string, string>,
  exchange: Exchange,
  { isQuiet, isAncestor }: Loading = {},
): MaybePromise<object | undefined> {
  return hasCheckedParent(route.resource, isAncestor) ? loadParent(route, params, exchange, isQuiet) : undefined;
}

/** Self's checks on what its handler gave: that it lies below this parent, and `allow`. */
export async function requireSelf(self: Route, exchange: Exchange, matter: Matter): Promise<void> {
  requireOwnParent(self, exchange, matter);
  await requireAllow(self, exchange, matter);
}

/** Calls self's handler as a GET by this caller would: with its guards, parent, pipes and `allow`, whose refusal is thrown. */
export async function load(
  self: Route,
  params: Record<string, string>,
  exchange: Exchange,
  loading: Loading = {},
): Promise<object | undefined> {
  const [, call] = await approach(self, params, exchange, loading);
  const parent = await parentOf(self, params, exchange, loading);
  const resource = resourceIn(await call(), self, exchange);
  watchPromises(resource, (self.result as SingleResult).document);
  if (resource) await requireSelf(self, exchange, { resource, params, parent });
  return resource;
}

/** For a load whose refusal only leaves something out. Any other error is thrown again. */
export function undefinedIfRefused(error: unknown): undefined {
  if (error instanceof HttpException && [401, 403, 404].includes(error.getStatus())) return undefined;
  throw error;
}

/**
 * As `load`, and then through self's interceptors, which may mask it. Only for use outside the request's own.
 * `inside` is given what the handler gave, while they are around the call.
 */
export async function loadAsSent(
  self: Route,
  params: Record<string, string>,
  exchange: Exchange,
  inside: (loaded: object) => unknown,
): Promise<object | undefined> {
  const { api, request, response } = exchange;
  const { document } = self.result as SingleResult;
  const [derived, call] = await approach(self, params, exchange, { isQuiet: true });
  derived.listenTo(response);
  let loaded: object | undefined;
  let parent: object | undefined;
  const interceptors = interceptorsFor(api.application, self.nest, request, self.nest.handler).filter(
    (interceptor) => !(OUR_INTERCEPTOR in interceptor) && !isCache(interceptor) && !self.bypassed.has(interceptor),
  );
  const given = await throughInterceptors(interceptors, self.nest, derived.context.getArgs(), async () => {
    parent = await parentOf(self, params, exchange, { isQuiet: true });
    const result = await call();
    loaded = resourceIn(result, self, exchange);
    if (!loaded) return result;
    watchPromises(loaded, document);
    await refresh(loaded);
    await requireSelf(self, exchange, { resource: loaded, params, parent });
    await inside(loaded);
    return result;
  });
  if (!loaded || given === undefined || given === null) return undefined;
  const { unwrap } = self;
  const sent = unwrapped(unwrap ? unwrap(given, {}) : given);
  assertResource(document, sent, exchange);
  if (!isPartOf(sent, loaded)) await requireAllow(self, exchange, { resource: sent, params, parent });
  return sent;
}
