import { NotFoundException } from '@nestjs/common';
import type { Caller } from '../exchange/exchange.js';
import type { Route, SingleResult } from '../model/model.js';
import { derive } from './link-guards.js';
import { assertResource, hasKey } from './resource-check.js';

/** The parameters of a request to `route`, by the names that `target` has for the same places in the path. */
export function paramsFor(target: Route, route: Route, params: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    target.path.parameters.map(({ name }, index) => [name, params[route.path.parameters[index]?.name]]),
  );
}

/** Which of self's guards run: all, all but `skipOnLoad`, or none, for a request that has passed them itself. */
export type Guarding = 'all' | 'unskipped' | 'none';

export function notFound({ resource }: Route): NotFoundException {
  return new NotFoundException(resource.untouched ? undefined : 'There is no such resource.');
}

/** Calls self's handler as a GET by this caller would: with its guards and pipes, whose refusal is the answer. */
export async function load(
  self: Route,
  params: Record<string, string>,
  caller: Caller,
  guarding: Guarding,
): Promise<object | undefined> {
  const callable = await self.callable(caller.request);
  const derived = derive(caller, self, params);
  const skipped = guarding === 'all' ? [] : caller.api.settings.skipOnLoad;
  if (guarding !== 'none')
    await derived.mustPass(callable.guards.filter((guard) => !skipped.some((type) => guard instanceof type)));
  caller.foundUser ??= derived.request.user;
  return resourceIn(await callable.call(derived.context), self, caller);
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
