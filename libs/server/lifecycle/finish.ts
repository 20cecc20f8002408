import { then, type MaybePromise } from '../../wire/index.js';
import { authorizeLate } from '../admission/authorize.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { headersSent } from '../nest/read/http.js';
import { isStream } from '../nest/read/responses.js';
import { invalidateCollection, respond } from '../resolve/respond.js';

/** What to send for a handler's result: Halyard's reply, or the result itself where that goes out as it is. */
export function finish(result: unknown, exchange: RouteExchange): MaybePromise<unknown> {
  const { route, mediaType, response } = exchange;
  if (!exchange.admitted && (route.policy || route.loads)) {
    exchange.admitted = true;
    return authorizeLate(exchange).then(() => finish(result, exchange));
  }
  if (!mediaType || headersSent(response)) return result;
  const passesThrough = route.result.kind === 'raw' || isStream(result);
  const reply = passesThrough ? result : respond(result, mediaType, exchange);
  return route.method === 'GET' ? reply : then(reply, (made) => (invalidateCollection(exchange), made));
}
