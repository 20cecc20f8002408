import type { CanActivate } from '@nestjs/common';
import type { Exchange } from '../exchange/exchange.js';
import type { Route } from '../model/model.js';
import { fillPath } from '../model/routes/path.js';
import { DerivedRequest, RequestTemplate } from '../nest/invoke/derived-request.js';
import { isInstanceOfAny } from '../nest/read/enhancers.js';
import type { NestRoute } from '../nest/read/routes.js';

const templateFor = (nest: NestRoute, { request }: Exchange): RequestTemplate => new RequestTemplate(request, nest);

/** The same caller, asking another route. */
export function derive(exchange: Exchange, { nest, path }: Route, params: Record<string, string>): DerivedRequest {
  const template = exchange.once(RequestTemplate, nest, templateFor) as RequestTemplate;
  const derived = new DerivedRequest(template, fillPath(path, params) ?? path.text, params);
  if (exchange.foundUser !== undefined) derived.request.user ??= exchange.foundUser;
  return derived;
}

/** Leaves out the guards that must not run twice for one request. */
export const unskipped = (guards: CanActivate[], { api }: Exchange): CanActivate[] =>
  guards.filter((guard) => !isInstanceOfAny(guard, api.settings.skipOnLoad));
