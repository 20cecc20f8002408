import { isPage } from '../api/page.js';
import type { RouteExchange } from '../exchange/exchange.js';
import type { Route } from '../model/model.js';
import { peek } from '../nest/read/http.js';
import { unwrapEarly } from '../policy/envelope.js';
import { hasKey } from '../policy/resource-check.js';

const nestsDefaultOf = ({ method }: Route): number => (method === 'POST' ? 201 : 200);

/** `@HttpCode` wins, and so does a status that the handler set on the response. */
export function statusOf({ route, response }: RouteExchange, usual: number): number {
  const status = peek(response, 'statusCode');
  return status !== (route.httpCode ?? nestsDefaultOf(route)) ? status : (route.httpCode ?? usual);
}

/** Whether the application has said that this is no ordinary success, so that a missing resource is no 404. */
export function hasOwnStatus(exchange: RouteExchange): boolean {
  const status = statusOf(exchange, 200);
  return status === 204 || status >= 300 || status !== (exchange.route.httpCode ?? 200);
}

/** A redirect or a refusal of the handler's own, with a result that is not what the route sends. */
export function isForeignAnswer(given: unknown, exchange: RouteExchange): boolean {
  const { route, request } = exchange;
  const { result } = route;
  if (statusOf(exchange, 200) < 300 || !('document' in result)) return false;
  const value = unwrapEarly(given, route, result.document, request.query);
  return result.kind === 'list' ? !isPage(value) && !Array.isArray(value) : !hasKey(result.document, value);
}
