import { NotFoundException } from '@nestjs/common';
import { isPage } from '../api/page.js';
import type { Exchange } from '../exchange/exchange.js';
import type { DocumentPlan, Route, SingleResult } from '../model/model.js';
import { requireAllow } from './ask.js';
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
  const callable = await self.callable(exchange.request);
  const derived = derive(exchange, self, params);
  if (!isGuarded) await derived.mustPass(unskipped(callable.guards, exchange), exchange.response);
  exchange.foundUser ??= derived.request.user;
  // The query was meant for another handler.
  derived.request.query = {};
  const resource = resourceIn(await callable.call(derived.context), self, exchange);
  watchPromises(resource, (self.result as SingleResult).document);
  if (resource) await requireAllow(self, exchange, resource, params);
  return resource;
}

/**
 * What a handler returned, out of its envelope. `unwrap` is written for what the application's interceptors make of
 * that, so where there are any, there may be no envelope yet. It goes first all the same: an envelope can have a
 * member named like the key, and must never be what a policy is asked about.
 */
export function unwrapEarly(result: unknown, route: Route, document: DocumentPlan, query: object): unknown {
  const { unwrap } = route.resource;
  if (!unwrap || result === undefined || result === null) return result;
  if (!route.isIntercepted) return unwrap(result, query);
  try {
    const inner = unwrap(result, query);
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
