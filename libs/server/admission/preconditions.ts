import { HttpException, PreconditionFailedException } from '@nestjs/common';
import type { Exchange, RouteExchange } from '../exchange/exchange.js';
import { changedSince, holdsOurTag, isAnyTag } from '../exchange/tags.js';
import type { DocumentPlan, SingleResult } from '../model/model.js';
import { isRead, peek } from '../nest/read/http.js';
import { isNamedIn } from '../resolve/current-state.js';
import { parseHttpDate } from './http-date.js';
import type { Target } from './target.js';

interface Conditions {
  ifMatch?: string;
  ifNoneMatch?: string;
  ifUnmodifiedSince?: number;
}

/** The conditions of a write. Those of a read are about its own document, so rendering checks them. */
function conditionsOf({ request, mediaType }: RouteExchange): Conditions | undefined {
  if (isRead(request)) return undefined;
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch, 'if-unmodified-since': date } = peek(request, 'headers');
  // One that is no HTTP date is ignored, as RFC 9110 says.
  const ifUnmodifiedSince = date === undefined ? undefined : parseHttpDate(date);
  if ((ifMatch ?? ifNoneMatch ?? ifUnmodifiedSince) === undefined) return undefined;
  // A plain client's tags are the application's own business, unless it got one from Halyard.
  if (!mediaType) return ifMatch && holdsOurTag(ifMatch) ? { ifMatch } : undefined;
  return { ifMatch, ifNoneMatch, ifUnmodifiedSince };
}

/** `If-None-Match: *` overwrites nothing, so it needs no tag. */
function lacksTag({ api, route, request, mediaType }: RouteExchange): boolean {
  if (!api.settings.requireIfMatch || route.role !== 'item' || isRead(request) || !mediaType) return false;
  return request.headers['if-match'] === undefined && !isAnyTag(request.headers['if-none-match'] ?? '');
}

/** Whether a 412 or a 428 may follow, which a missing resource's 404 has to come before. */
export const presumesResource = (exchange: RouteExchange): boolean =>
  lacksTag(exchange) || conditionsOf(exchange)?.ifMatch !== undefined;

/** An HTTP date has whole seconds. */
function modifiedAfter(time: number, { lastModified }: DocumentPlan, resource: object): boolean {
  if (!lastModified) return false;
  const modified = new Date((resource as Record<string, Date>)[lastModified.property]).getTime();
  return Math.floor(modified / 1000) * 1000 > time;
}

async function compare(
  exchange: Exchange,
  conditions: Conditions,
  document: DocumentPlan,
  resource: object,
): Promise<void> {
  const { ifMatch, ifNoneMatch, ifUnmodifiedSince } = conditions;
  if (
    ifMatch !== undefined &&
    !(await isNamedIn(exchange.unalteredTag ?? ifMatch, 'strong', document, resource, exchange))
  )
    throw changedSince(ifMatch);
  if (ifNoneMatch !== undefined && (await isNamedIn(ifNoneMatch, 'weak', document, resource, exchange)))
    throw new PreconditionFailedException('The resource matches If-None-Match.');
  if (ifMatch === undefined && ifUnmodifiedSince !== undefined && modifiedAfter(ifUnmodifiedSince, document, resource))
    throw new PreconditionFailedException('The resource has changed since the date in If-Unmodified-Since.');
}

async function holdTo(conditions: Conditions, exchange: RouteExchange, target: Target): Promise<void> {
  const resource = await target.find();
  if (resource) return compare(exchange, conditions, (target.self!.result as SingleResult).document, resource);
  // Ignoring the tag would risk the lost update that the client wants to prevent.
  if (conditions.ifMatch !== undefined && !isAnyTag(conditions.ifMatch))
    throw new PreconditionFailedException('This request acts on no single resource that If-Match could be about.');
}

export function checkPreconditions(exchange: RouteExchange, target: Target): Promise<void> | undefined {
  if (lacksTag(exchange)) throw new HttpException("Send the resource's ETag in If-Match.", 428);
  const conditions = conditionsOf(exchange);
  return conditions && holdTo(conditions, exchange, target);
}
