import { NotFoundException } from '@nestjs/common';
import { refresh, unwrapped } from '../../schema/index.js';
import { isPage } from '../api/page.js';
import type { Exchange } from '../exchange/exchange.js';
import type { DocumentPlan, Route, SingleResult } from '../model/model.js';
import { OUR_INTERCEPTOR } from '../model/routes/interception.js';
import type { DerivedRequest } from '../nest/invoke/derived-request.js';
import { interceptorsFor, throughInterceptors } from '../nest/invoke/intercepted.js';
import { isCache } from '../nest/read/serializers.js';
import { requireAllow } from './ask.js';
import { isPartOf } from './copies.js';
import { derive, unskipped } from './derive.js';
import { assertResource, hasKey } from './resource-check.js';
import { watchPromises } from './watch-promises.js';

/** The parameters of a request to `route`, by the names that `target` has for the same places in the path. */
export function paramsFor(target: Route, route: Route, params: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    target.path.parameters.map(({ name }, index) => [name, params[route.path.parameters[index]?.name]]),
  );
}

export function notFound({ resource }: Route): NotFoundException {
  return new NotFoundException(resource.untouched ? undefined : 'There is no such resource.');
}

/** Runs self's guards for this caller, unless the request has passed them already, and gives a way to call its handler. */
async function approach(
  self: Route,
  params: Record<string, string>,
  exchange: Exchange,
  isGuarded: boolean,
): Promise<[DerivedRequest, () => Promise<unknown>]> {
  const callable = await self.callable(exchange.request);
  const derived = derive(exchange, self, params);
  if (!isGuarded) await derived.mustPass(unskipped(callable.guards, exchange), exchange.response);
  exchange.foundUser ??= derived.request.user;
  // The query was meant for another handler.
  derived.request.query = {};
  return [derived, () => callable.call(derived.context)];
}

async function allowed(
  resource: object | undefined,
  self: Route,
  params: Record<string, string>,
  exchange: Exchange,
): Promise<object | undefined> {
  watchPromises(resource, (self.result as SingleResult).document);
  if (resource) await requireAllow(self, exchange, resource, params);
  return resource;
}

/**
 * Calls self's handler as a GET by this caller would: with its guards, pipes and `allow`, whose refusal is the answer.
 * `isGuarded` is for a request that has passed those guards already.
 */
export async function load(
  self: Route,
  params: Record<string, string>,
  exchange: Exchange,
  isGuarded: boolean,
): Promise<object | undefined> {
  const [, call] = await approach(self, params, exchange, isGuarded);
  return allowed(resourceIn(await call(), self, exchange), self, params, exchange);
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
  const [derived, call] = await approach(self, params, exchange, false);
  derived.listenTo(response);
  let loaded: object | undefined;
  const interceptors = interceptorsFor(api.application, self.nest, request, self.nest.handler).filter(
    (interceptor) => !(OUR_INTERCEPTOR in interceptor) && !isCache(interceptor) && !self.bypassed.has(interceptor),
  );
  const given = await throughInterceptors(interceptors, self.nest, derived.context.getArgs(), async () => {
    const result = await call();
    loaded = resourceIn(result, self, exchange);
    if (loaded) await refresh(loaded);
    await allowed(loaded, self, params, exchange);
    if (loaded) await inside(loaded);
    return result;
  });
  if (!loaded || given === undefined || given === null) return undefined;
  const { unwrap } = self;
  const sent = unwrapped(unwrap ? unwrap(given, {}) : given);
  assertResource((self.result as SingleResult).document, sent, exchange);
  if (!isPartOf(sent, loaded)) await requireAllow(self, exchange, sent, params);
  return sent;
}

/**
 * What a handler returned, out of its envelope. `unwrap` is written for what the application's interceptors make of
 * that, so where there are any, there may be no envelope yet. It goes first all the same: an envelope can have a
 * member named like the key, and must never be what a policy is asked about.
 */
export const unwrapEarly = (result: unknown, route: Route, document: DocumentPlan, query: object): unknown =>
  unwrapped(outOfEnvelope(result, route, document, query));

function outOfEnvelope(result: unknown, route: Route, document: DocumentPlan, query: object): unknown {
  const { unwrap } = route;
  if (!unwrap || result === undefined || result === null) return result;
  if (!route.isIntercepted) return unwrap(result, query);
  try {
    const inner = unwrapped(unwrap(result, query));
    const isContent =
      inner === null ||
      hasKey(document, inner) ||
      (route.result.kind === 'list' && (Array.isArray(inner) || isPage(inner)));
    return isContent ? inner : result;
  } catch {
    return result;
  }
}

/** The resource in what self's handler returned. */
export function resourceIn(result: unknown, self: Route, exchange: Exchange): object | undefined {
  const { document } = self.result as SingleResult;
  const resource = unwrapEarly(result, self, document, {}) ?? undefined;
  if (resource !== undefined) assertResource(document, resource, exchange);
  return resource;
}
