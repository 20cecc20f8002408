import { then, type MaybePromise } from '../../wire/index.js';
import { paramsOf, type RouteExchange } from '../exchange/exchange.js';
import { queryWith } from '../exchange/urls.js';
import { documentReply, represent, type Representation } from '../formats/document-reply.js';
import { documentWriter } from '../formats/hal/document-writer.js';
import { writeList } from '../formats/hal/list-writer.js';
import { FORMATS } from '../formats/registry.js';
import { relView } from '../formats/view.js';
import type { DocumentPlan, ListResult, Route } from '../model/model.js';
import { fillPath } from '../model/routes/path.js';
import { mergeHeader } from '../nest/patch/send.js';
import { isRead, rawQueryOf, Reply } from '../nest/read/http.js';
import { notFound, paramsFor } from '../policy/load.js';
import { wrongResult } from '../policy/resource-check.js';
import { itemOf, type Item } from './embeds.js';
import { listView, pageOf, requestedHref } from './list-view.js';
import { writtenProperties } from './properties/compile-properties.js';
import { output } from './properties/output.js';
import { resourceView } from './resource-view.js';
import { stateOf } from './tags.js';

/** 201 only where something new can be located. */
export function usualStatusOf({ method, role, result }: Route): number {
  if (result.kind === 'raw') return method === 'POST' ? 201 : 200;
  if (result.kind === 'nothing') return 204;
  return method === 'POST' && role !== 'item' && result.kind === 'single' && result.document.self ? 201 : 200;
}

/** `@HttpCode` wins, and so does a status that the handler set on the response. */
function statusOf({ route, response }: RouteExchange, usual: number): number {
  const nestsDefault = route.method === 'POST' ? 201 : 200;
  return response.statusCode !== nestsDefault ? response.statusCode : (route.httpCode ?? usual);
}

function lastModifiedOf({ lastModified }: DocumentPlan, resource: object): Record<string, string> | undefined {
  const date = lastModified && new Date((resource as Record<string, Date | undefined>)[lastModified.property] ?? NaN);
  return date && !Number.isNaN(date.getTime()) ? { 'last-modified': date.toUTCString() } : undefined;
}

function locationsOf(
  { self }: DocumentPlan,
  item: Item,
  status: number,
  { route, site }: RouteExchange,
): Record<string, string> | undefined {
  if (route.method === 'GET' || route.method === 'DELETE' || !self || !item.self) return undefined;
  const href = site.hrefBase + item.self.head + self.address.tail;
  return status === 201 ? { 'content-location': href, location: href } : { 'content-location': href };
}

function representItem(
  document: DocumentPlan,
  item: Item,
  members: Buffer | undefined,
  mediaType: string,
  exchange: RouteExchange,
): MaybePromise<Representation> {
  const position = exchange.route.method === 'DELETE' ? 'deleted' : 'top';
  if (members !== undefined) {
    const write = documentWriter(document, exchange, position);
    const written = output.collect(() => write(item, exchange, undefined, members));
    return then(written, (body) => ({ body, mediaType, schema: document.schema }));
  }
  return then(resourceView(document, item, exchange, position), (view) => {
    // What no controller serves is at the URL that gave it.
    const isHere = !document.self && isRead(exchange.request);
    const here = isHere
      ? [relView('self', { href: requestedHref(exchange) + queryWith(rawQueryOf(exchange.request), {}) })]
      : [];
    return represent({ ...view, rels: [...here, ...view.rels] }, mediaType, exchange);
  });
}

function single(
  value: unknown,
  document: DocumentPlan,
  mediaType: string,
  exchange: RouteExchange,
): MaybePromise<Reply> {
  const item = itemOf(document, value, exchange);
  const status = statusOf(exchange, usualStatusOf(exchange.route));
  const headers = { ...lastModifiedOf(document, item.resource), ...locationsOf(document, item, status, exchange) };
  const isTuned = document.self !== undefined && !FORMATS[mediaType];

  return then(isTuned ? writtenProperties(document.shape, item.resource) : undefined, (members) =>
    then(document.self && stateOf(document, item.resource, members), (state) =>
      then(representItem(document, item, members, mediaType, exchange), (representation) =>
        documentReply(representation, exchange, {
          status,
          state,
          headers,
          describedby: document.resource?.options.describedby,
        }),
      ),
    ),
  );
}

function list(value: unknown, result: ListResult, mediaType: string, exchange: RouteExchange): MaybePromise<Reply> {
  const page = pageOf(value, result, exchange);
  const representation = FORMATS[mediaType]
    ? then(listView(page, result, exchange), (view) => represent(view, mediaType, exchange))
    : then(writeList(page, result, exchange), (body) => ({ body, mediaType, schema: result.schema }));
  return then(representation, (made) => documentReply(made, exchange, { status: statusOf(exchange, 200) }));
}

/** Tells a client's cache that the collection has changed. */
export function invalidateCollection({ route, request, response, site }: RouteExchange): void {
  const { collection } = route.resource;
  const path =
    !isRead(request) && collection && fillPath(collection.path, paramsFor(collection, route, paramsOf(request)));
  if (path) mergeHeader(response, 'link', `<${site.hrefBase}${path}>; rel="invalidates"`);
}

/** Turns what a handler and the application's interceptors gave into the reply. */
export function respond(given: unknown, mediaType: string, exchange: RouteExchange): MaybePromise<Reply> {
  const { route, request } = exchange;
  const { result, resource } = route;
  const value =
    given !== undefined && given !== null && resource.unwrap ? resource.unwrap(given, request.query) : given;
  if (value === undefined || value === null) {
    if (result.kind === 'list' && route.role === 'collection') throw wrongResult(value, 'an array or a Page', exchange);
    if (isRead(request) || (value === null && route.role === 'item' && given === null)) throw notFound(route);
    return new Reply(statusOf(exchange, 204), { vary: 'Accept' });
  }
  if (statusOf(exchange, 200) === 204) return new Reply(204, { vary: 'Accept' });
  if (result.kind === 'list') return list(value, result, mediaType, exchange);
  if (result.kind === 'single') return single(value, result.document, mediaType, exchange);
  throw wrongResult(value, 'nothing', exchange);
}
