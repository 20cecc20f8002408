import { NotFoundException } from '@nestjs/common';
import type { Caller, Visit } from '../exchange/exchange.js';
import type { Route, SingleResult } from '../model/model.js';
import { requireAllow } from './ask.js';
import { derive, unskipped } from './derive.js';
import { assertResource, hasKey } from './resource-check.js';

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
  visit: Visit,
  isGuarded: boolean,
): Promise<object | undefined> {
  const callable = await self.callable(visit.request);
  const derived = derive(visit, self, params);
  if (!isGuarded) await derived.mustPass(unskipped(callable.guards, visit), visit.response);
  visit.foundUser ??= derived.request.user;
  // The query was meant for another handler.
  derived.request.query = {};
  const resource = resourceIn(await callable.call(derived.context), self, visit);
  if (resource) await requireAllow(self, visit, resource, params);
  return resource;
}

/** The resource in what self's handler returned. An interceptor may be what adds the envelope, so there may be none. */
export function resourceIn(result: unknown, self: Route, caller: Caller): object | undefined {
  if (result === undefined || result === null) return undefined;
  const { document } = self.result as SingleResult;
  const { unwrap } = self.resource;
  const isBare = !unwrap || (document.key !== undefined && hasKey(document, result));
  const resource = isBare ? result : (unwrap(result, {}) ?? (document.key ? undefined : result));
  if (resource === undefined) return undefined;
  assertResource(document, resource, caller);
  return resource;
}
