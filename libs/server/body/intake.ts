import { MEDIA_TYPES, then, type MaybePromise } from '../../wire/index.js';
import { begunExchangeOf, exchangeOf } from '../exchange/exchange.js';
import { mediaTypeFor } from '../exchange/negotiate.js';
import { flattenJsonApi } from '../formats/json-api/read.js';
import type { Api, Route } from '../model/model.js';
import { takerOf } from '../model/routes/route-table.js';
import { UNREAD_TYPE } from '../nest/patch/platform.js';
import { hasBody, pathnameOf, type HttpRequest, type HttpResponse } from '../nest/read/http.js';
import { contentTypeOf, isAmong, isJson, isStructured } from './content-type.js';
import { readBody } from './read-body.js';
import { isUnread } from './read-text.js';

// The adapters parse a body before Nest sees the request, by its `Content-Type`. So Halyard shows them another one
// for that moment: plain JSON for its relatives, which keeps the application's parser and limits in force, or a
// type that nothing parses, for a body that Halyard reads itself, ignores, or refuses after the guards.

/** A handler that takes the request itself, and declares no body, may read anything. */
export const readsByItself = ({ body, parameters }: Route): boolean =>
  !body && parameters.some(({ kind }) => kind === 'request' || kind === 'custom');

/** Undefined leaves the body to the application's parsers, as it is. */
function typeToShow({ application: { platform } }: Api, route: Route, request: HttpRequest): string | undefined {
  const { type, parameters } = contentTypeOf(request);
  if (!hasBody(request)) return UNREAD_TYPE;
  if (readsByItself(route)) return isJson(type) && platform.refusesType(type) ? MEDIA_TYPES.json : undefined;
  if (!route.body || !isAmong(type, route.body.mediaTypes)) return UNREAD_TYPE;
  if (isJson(type)) {
    const isReadable = /^utf-8$/i.test(parameters.charset ?? 'utf-8') && platform.inflates(request);
    return isReadable ? MEDIA_TYPES.json : UNREAD_TYPE;
  }
  return isStructured(type) || platform.misreadsType(type) ? UNREAD_TYPE : undefined;
}

/** Most requests are a read, plain JSON or empty, and need no look at the routes. */
function isOrdinary(request: HttpRequest): boolean {
  const { method, headers } = request;
  if (method === 'GET' || method === 'HEAD') return true;
  if (!hasBody(request)) return headers['content-type'] === undefined;
  return headers['content-type'] === MEDIA_TYPES.json && !headers['content-encoding'] && method !== 'DELETE';
}

export function beforeParsing(api: Api, request: HttpRequest, response: HttpResponse): undefined {
  if (isOrdinary(request)) return;
  const matches = api.table.allAt(pathnameOf(request));
  const taker = takerOf(matches, request.method);
  // With no taker the answer is 405 or OPTIONS, whatever the body holds.
  const route = (taker ?? matches[0])?.route;
  if (!route || mediaTypeFor(api, request, route.resource.untouched) === undefined) return;
  const shown = taker ? typeToShow(api, route, request) : UNREAD_TYPE;
  if (!shown) return;
  exchangeOf(api, request, response).disguise = { route: taker && route, header: request.headers['content-type'] };
  request.headers['content-type'] = shown;
}

/** Runs before the guards, which must see the same body as the handler. */
export function afterParsing(api: Api, request: HttpRequest): MaybePromise<undefined> {
  const exchange = begunExchangeOf(request);
  if (!exchange?.disguise) return;
  const { route, header } = exchange.disguise;
  if (header === undefined) delete request.headers['content-type'];
  else request.headers['content-type'] = header;

  const { type, parameters } = contentTypeOf(request);
  if (!route?.body || !isStructured(type) || !isAmong(type, route.body.mediaTypes) || !hasBody(request)) return;
  const read = isUnread(request) ? readBody(request, route.body, api.settings.limits) : undefined;
  return type === MEDIA_TYPES.jsonApi ? then(read, () => flattenJsonApi(exchange, route, parameters)) : read;
}
