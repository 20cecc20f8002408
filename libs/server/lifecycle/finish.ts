import { then, type MaybePromise } from '../../wire/index.js';
import { authorizeLate, authorizeSupplied } from '../admission/authorize.js';
import { paramsOf, type RouteExchange } from '../exchange/exchange.js';
import { fillPath } from '../model/routes/path.js';
import { dropsItsResult } from '../model/routes/result-types.js';
import { mergeHeader } from '../nest/patch/send.js';
import { headersSent, isRead } from '../nest/read/http.js';
import { isStream } from '../nest/read/responses.js';
import { paramsFor } from '../policy/load.js';
import { respond, respondWithout, watchResult } from './respond.js';

function replyOrResult(result: unknown, exchange: RouteExchange): MaybePromise<unknown> {
  const { route } = exchange;
  if (dropsItsResult(route)) return respondWithout(result, exchange);
  return route.result.kind === 'raw' || isStream(result) ? result : respond(result, exchange);
}

function replyTo(result: unknown, exchange: RouteExchange): MaybePromise<unknown> {
  const { route, response } = exchange;
  if (headersSent(response)) return result;
  const reply = replyOrResult(result, exchange);
  return route.method === 'GET' ? reply : then(reply, (made) => (invalidateCollection(exchange), made));
}

/** What to send for the result that has come through the interceptors: Halyard's reply, or the result as it is. */
export function finish(result: unknown, exchange: RouteExchange): MaybePromise<unknown> {
  if (exchange.route.mustStream && !isStream(result))
    throw exchange.mistake('it gave no stream, and nothing says what it returns.', 'Declare that with @Returns.');
  if (!exchange.mediaType) return then(authorizeSupplied(result, exchange), () => result);
  const authorized = authorizeLate(exchange);
  if (!authorized) return replyTo(result, exchange);
  watchResult(result, exchange);
  return authorized.then(() => replyTo(result, exchange));
}

/** Tells a client's cache that the collection has changed. */
function invalidateCollection({ route, request, response, site }: RouteExchange): void {
  const { collection } = route.resource;
  const path =
    !isRead(request) && collection && fillPath(collection.path, paramsFor(collection, route, paramsOf(request)));
  if (path) mergeHeader(response, 'link', `<${site.hrefBase}${path}>; rel="invalidates"`);
}
