import { HttpException, PreconditionFailedException } from '@nestjs/common';
import type { Exchange } from '../exchange/exchange.js';
import type { Route, SingleResult } from '../model/model.js';
import { changedSince, isRead } from '../render/document-reply.js';
import { holdsOurTag, isAnyTag, namesState, stateOf } from '../render/tags.js';

export interface Conditions {
  ifMatch?: string;
  ifNoneMatch?: string;
  ifUnmodifiedSince?: number;
}

/** The conditions of a write. Those of a read are about its own document, so rendering checks them. */
export function conditionsOf({ request, mediaType }: Exchange): Conditions | undefined {
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch, 'if-unmodified-since': since } = request.headers;
  if (isRead(request) || (ifMatch === undefined && ifNoneMatch === undefined && since === undefined)) return undefined;
  // A plain client's tags are the application's own business, unless it got one from Halyard.
  if (!mediaType) return ifMatch && holdsOurTag(ifMatch) ? { ifMatch } : undefined;
  return { ifMatch, ifNoneMatch, ifUnmodifiedSince: since === undefined ? undefined : Date.parse(since) };
}

export function requireTag({ api, route, request, mediaType }: Exchange): void {
  if (!api.settings.requireIfMatch || route.role !== 'item' || isRead(request) || !mediaType) return;
  if (request.headers['if-match'] === undefined) throw new HttpException("Send the resource's ETag in If-Match.", 428);
}

/** For a route with no resource to compare with. To pass a tag by would risk the lost update that it is meant to stop. */
export function refuseTags({ ifMatch }: Conditions): void {
  if (ifMatch !== undefined && !isAnyTag(ifMatch))
    throw new PreconditionFailedException('This URL has no ETag that If-Match could be compared with.');
}

export async function checkConditions(
  { ifMatch, ifNoneMatch, ifUnmodifiedSince }: Conditions,
  self: Route,
  resource: object,
): Promise<void> {
  const { document } = self.result as SingleResult;
  const state = await stateOf(document, resource);
  if (ifMatch !== undefined && !namesState(ifMatch, state, 'strong')) throw changedSince();
  if (ifNoneMatch !== undefined && namesState(ifNoneMatch, state, 'weak'))
    throw new PreconditionFailedException('The resource matches If-None-Match.');
  if (ifMatch !== undefined || ifUnmodifiedSince === undefined || !document.lastModified) return;
  const modified = new Date((resource as Record<string, Date>)[document.lastModified.property]).getTime();
  if (Math.floor(modified / 1000) * 1000 > ifUnmodifiedSince)
    throw new PreconditionFailedException('The resource has changed since the date in If-Unmodified-Since.');
}
