import { MEDIA_TYPES, type HalDocument } from '../../wire/index.js';
import { Caller } from '../exchange/caller.js';
import { begunExchangeOf, exchangeApart, type Exchange } from '../exchange/exchange.js';
import { forgetLoads } from '../exchange/loads.js';
import { checkResponse } from '../formats/check-response.js';
import { formatOf } from '../formats/registry.js';
import type { Api, DocumentPlan } from '../model/model.js';
import { inertResponse, type ResponseWatcher } from '../nest/invoke/inert-response.js';
import { runWith, StoreCopies } from '../nest/invoke/stores.js';
import { standInFor, type HttpRequest, type HttpResponse } from '../nest/read/http.js';
import { resolveApart } from '../resolve/resolve.js';

// Documents and policies outside a response: for events, sockets, webhooks and jobs.

const NOBODY_LISTENS: ResponseWatcher = { ended() {}, headerSet() {}, listenerAdded() {} };

/** A fresh exchange for a request, or for an object that stands in for one, such as `{ user, headers }`. */
export function exchangeFor(api: Api, given: object, members: object = {}): Exchange {
  const request = given as HttpRequest;
  const begun = begunExchangeOf(request);
  const headers = request.headers ?? {};
  const usual = { method: 'GET', url: '/', protocol: 'http', host: headers.host, headers, params: {}, query: {} };
  const missing = Object.entries(usual).filter(([name]) => request[name as keyof HttpRequest] === undefined);
  const standIn = standInFor(request, { ...Object.fromEntries(missing), ...members });
  const { user } = api.settings;
  // The option reads a real request, and `{ user }` is none.
  const caller =
    begun?.caller ?? (user && new Caller((asked) => ('user' in request ? request.user : user(asked)), request));
  const exchange = exchangeApart(api, standIn, inertResponse(NOBODY_LISTENS) as HttpResponse, caller);
  exchange.foundUser = begun?.foundUser;
  return exchange;
}

/** The caller's HAL document, by what holds now. Undefined where self would refuse them the resource. */
export async function renderApart(
  document: DocumentPlan,
  value: unknown,
  exchange: Exchange,
): Promise<HalDocument | undefined> {
  forgetLoads(exchange.request);
  const resource = await value;
  // Documents for several callers may be rendered at once.
  const resolved = await runWith(StoreCopies.of(exchange.api.application), () =>
    resolveApart(document, resource, exchange),
  );
  if (!resolved) return undefined;
  exchange.mediaType = MEDIA_TYPES.hal;
  const { body, schema } = formatOf(MEDIA_TYPES.hal).write(resolved, exchange);
  if (exchange.api.settings.checkResponses) checkResponse(body, schema, exchange);
  return JSON.parse(body.toString()) as HalDocument;
}
