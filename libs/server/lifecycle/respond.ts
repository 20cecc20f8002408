import { StreamableFile } from '@nestjs/common';
import { unwrapped } from '../../schema/index.js';
import { then, type MaybePromise } from '../../wire/index.js';
import { authorizeResource } from '../admission/authorize.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { hrefOf } from '../formats/rels.js';
import { documentReply, replyToNobody } from '../formats/reply.js';
import { hasLocation, usualStatusOf } from '../model/routes/result-types.js';
import { guardsItsResult } from '../model/routes/roles.js';
import { isRead, Reply } from '../nest/read/http.js';
import { notFound } from '../policy/own-parent.js';
import { assertResource, wrongResult } from '../policy/resource-check.js';
import { watchPromises } from '../policy/watch-promises.js';
import { isPresent } from '../resolve/links.js';
import { resolveResult } from '../resolve/resolve.js';
import type { Item, Resolved } from '../resolve/resolved.js';
import { flawOf } from './result-flaws.js';
import { hasOwnStatus, isForeignAnswer, statusOf } from './status.js';
import { mended } from './write-results.js';

function lastModifiedOf({ document: { lastModified }, resource }: Item): string | undefined {
  // A subclass may hide what the declared class shows.
  if (lastModified?.read(resource) === undefined) return undefined;
  const date = new Date((resource as Record<string, Date | undefined>)[lastModified.property] ?? NaN);
  return Number.isNaN(date.getTime()) ? undefined : date.toUTCString();
}

/** The headers that only one resource has. Undefined where there are none. */
function headersOf(item: Item, status: number, { route, site }: RouteExchange): Record<string, string> | undefined {
  const modified = lastModifiedOf(item);
  const isWritten = route.method !== 'GET' && route.method !== 'DELETE';
  const isLocated = hasLocation(status);
  const href = item.self && (isWritten || isLocated) ? hrefOf(item.document.self!, item.self, site) : undefined;
  if (modified === undefined && href === undefined) return undefined;
  const headers: Record<string, string> = {};
  if (modified !== undefined) headers['last-modified'] = modified;
  if (href !== undefined && isWritten) headers['content-location'] = href;
  if (href !== undefined && isLocated) headers.location = href;
  return headers;
}

function write(resolved: Resolved | undefined, exchange: RouteExchange): Reply {
  if (!resolved) return replyToNobody();
  if (resolved.kind !== 'resource') return documentReply(resolved, exchange, statusOf(exchange, 200));
  const status = statusOf(exchange, usualStatusOf(exchange.route));
  return documentReply(resolved, exchange, status, headersOf(resolved.item, status, exchange));
}

const emptyReply = (status: number): Reply => new Reply(status, { vary: 'Accept' });

function replyToNothing(given: unknown, exchange: RouteExchange): Reply {
  const { route, request } = exchange;
  if (isRead(request) && hasOwnStatus(exchange)) return emptyReply(statusOf(exchange, 204));
  if (route.result.kind === 'list' && route.role === 'collection')
    throw wrongResult(isPresent(given) ? undefined : given, 'an array or a Page', exchange);
  if (isRead(request) || (given === null && route.role === 'item')) throw notFound(route);
  return emptyReply(statusOf(exchange, 204));
}

/** The answer under `@Returns('nothing')`. */
export function respondWithout(given: unknown, exchange: RouteExchange): Reply {
  watchPromises(given);
  // Nobody will read it, and it may hold a file open.
  if (given instanceof StreamableFile) given.getStream().destroy();
  return emptyReply(statusOf(exchange, 204));
}

/** For a result that will be resolved late, or not at all. */
export function watchResult(given: unknown, { route: { result } }: RouteExchange): void {
  if ('document' in result) watchPromises(given, result.document);
}

/** False where the status alone is the answer. */
export function sendsDocument(given: unknown, exchange: RouteExchange): boolean {
  const status = statusOf(exchange, 200);
  const sends = status !== 204 && (status < 300 || !isForeignAnswer(given, exchange));
  if (!sends) watchResult(given, exchange);
  return sends;
}

/** Resolves and writes what a handler and the application's interceptors gave. */
export function respond(given: unknown, exchange: RouteExchange): MaybePromise<Reply> {
  const { route, request } = exchange;
  if (isPresent(given) && !sendsDocument(given, exchange)) return emptyReply(statusOf(exchange, 204));
  const content = isPresent(given) && route.unwrap ? route.unwrap(given, request.query) : given;
  if (!isPresent(content)) return replyToNothing(given, exchange);
  const value = unwrapped(content);
  const flaw = flawOf(value, exchange);
  if (flaw)
    return mended(value, flaw, exchange).then((whole) =>
      whole ? replyWith(whole, exchange) : emptyReply(statusOf(exchange, 204)),
    );
  if (value === undefined)
    throw exchange.mistake('it gave a collection that is not loaded.', 'Populate it, or await its load().');
  return replyWith(value, exchange);
}

function replyWith(value: unknown, exchange: RouteExchange): MaybePromise<Reply> {
  const { route } = exchange;
  const { result } = route;
  if (!('document' in result)) throw wrongResult(value, 'nothing', exchange);

  const resolveAndWrite = (): MaybePromise<Reply> =>
    then(resolveResult(result, value, exchange), (resolved) => write(resolved, exchange));
  if (!guardsItsResult(route)) return resolveAndWrite();
  assertResource(result.document, value, exchange);
  return then(authorizeResource(value, exchange), resolveAndWrite);
}
