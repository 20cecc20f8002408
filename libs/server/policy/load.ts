import { HttpException } from '@nestjs/common';
import { refresh, unwrapped } from '../../schema/index.js';
import { isThenable, then, type MaybePromise } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Route, SingleResult } from '../model/model.js';
import { OUR_INTERCEPTOR } from '../model/routes/interception.js';
import { hasCheckedParent } from '../model/routes/parents.js';
import type { Callable } from '../nest/invoke/callable.js';
import type { DerivedRequest } from '../nest/invoke/derived-request.js';
import { interceptorsFor, throughInterceptors } from '../nest/invoke/intercepted.js';
import { runWith, StoreCopies } from '../nest/invoke/stores.js';
import { isCache } from '../nest/read/serializers.js';
import { requireAllow, type AskedAbout } from './ask.js';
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

export interface Loading {
  /** The request has passed self's guards already. */
  isGuarded?: boolean;
  /** A refusal only leaves something out of the response, so the guards' headers are not sent. */
  isQuiet?: boolean;
  /** It is loaded as a parent, so its own parent is too. */
  isAncestor?: boolean;
}

/** Runs self's guards for this caller. Their refusal is thrown. */
function passGuards(
  self: Route,
  { guards: all }: Callable,
  derived: DerivedRequest,
  exchange: Exchange,
  { isGuarded, isQuiet }: Loading,
): Promise<void> {
  const guards = isGuarded ? [] : unskipped(all, exchange);
  if (!isQuiet) return derived.mustPass(guards, exchange.response);
  return derived.mustPass(
    guards.map((guard) => askedOnce(guard, self, derived, exchange)),
    undefined,
  );
}

function afterGuards({ request }: DerivedRequest, exchange: Exchange): void {
  exchange.learnFrom(request);
  // The query was meant for another handler.
  request.query = {};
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
  const loaded = exchange.once(self.resource, JSON.stringify(own), async () => {
    // Several parents may load at once, and each may serve several children.
    const stores = isQuiet ? StoreCopies.of(exchange.api.application) : undefined;
    const repeatInStores = stores?.watchWrites();
    const parent = await runWith(stores, () => load(self, own, exchange, { isQuiet, isAncestor: true }));
    if (!parent) throw notFound(route);
    return { parent, repeatInStores };
  });
  return then(loaded, ({ parent, repeatInStores }) => (repeatInStores?.(), parent));
}

/** As `loadParent`, but undefined where the parent is not to be checked. */
export function parentOf(
  route: Route,
  params: Record<string, string>,
  exchange: Exchange,
  { isQuiet, isAncestor }: Loading = {},
): MaybePromise<object | undefined> {
  return hasCheckedParent(route.resource, isAncestor) ? loadParent(route, params, exchange, isQuiet) : undefined;
}

/** Self's checks on what its handler gave: that it lies below this parent, and `allow`. */
export function requireSelf(self: Route, exchange: Exchange, about: AskedAbout): MaybePromise<void> {
  requireOwnParent(self, exchange, about);
  return requireAllow(self, exchange, about);
}

/** Calls self's handler as a GET by this caller would: with its guards, parent, pipes and `allow`, whose refusal is thrown. */
export async function load(
  self: Route,
  params: Record<string, string>,
  exchange: Exchange,
  loading: Loading = {},
): Promise<object | undefined> {
  const given = self.callable(exchange.request);
  const callable = isThenable(given) ? await given : given;
  const derived = derive(exchange, self, params);
  await passGuards(self, callable, derived, exchange, loading);
  afterGuards(derived, exchange);
  const parent = self.resource.parent && (await parentOf(self, params, exchange, loading));
  const resource = resourceIn(await callable.call(derived.context), self, exchange);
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
 * As `load`, but through self's interceptors, which may mask the resource. Call it only outside the request's own
 * interceptors. `inside` gets the handler's resource while self's interceptors are still around the call.
 */
export async function loadAsSent(
  self: Route,
  params: Record<string, string>,
  exchange: Exchange,
  inside: (loaded: object) => unknown,
): Promise<object | undefined> {
  const { api, request, response } = exchange;
  const { document } = self.result as SingleResult;
  const callable = await self.callable(request);
  const derived = derive(exchange, self, params);
  await passGuards(self, callable, derived, exchange, { isQuiet: true });
  afterGuards(derived, exchange);
  derived.listenTo(response);
  let loaded: object | undefined;
  let parent: object | undefined;
  const interceptors = interceptorsFor(api.application, self.nest, request, self.nest.handler).filter(
    (interceptor) => !(OUR_INTERCEPTOR in interceptor) && !isCache(interceptor) && !self.bypassed.has(interceptor),
  );
  const given = await throughInterceptors(interceptors, self.nest, derived.context.getArgs(), async () => {
    parent = await parentOf(self, params, exchange, { isQuiet: true });
    const result = await callable.call(derived.context);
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
