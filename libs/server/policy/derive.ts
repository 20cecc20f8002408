import type { CanActivate } from '@nestjs/common';
import type { Caller } from '../exchange/exchange.js';
import type { Route } from '../model/model.js';
import { fillPath } from '../model/path.js';
import { DerivedRequest } from '../nest/derived-request.js';

/** The same caller, asking another route. */
export function derive(caller: Caller, { nest, path }: Route, params: Record<string, string>): DerivedRequest {
  const derived = new DerivedRequest(caller.request, nest, fillPath(path, params) ?? path.text, params);
  if (caller.foundUser !== undefined) derived.request.user ??= caller.foundUser;
  return derived;
}

/** Leaves out the guards that must not run twice for one request. */
export const unskipped = (guards: CanActivate[], { api }: Caller): CanActivate[] =>
  guards.filter((guard) => !api.settings.skipOnLoad.some((type) => guard instanceof type));
