import { PreconditionFailedException } from '@nestjs/common';
import { MEDIA_TYPES } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Site } from '../exchange/site.js';
import type { NamedSchema } from '../model/model.js';
import { isRead, Reply, type HttpRequest } from '../nest/read/http.js';
import { namesState, namesTag, tagOf } from '../resolve/tags.js';
import { checkResponse } from './check-response.js';
import { writeView } from './registry.js';
import type { View } from './view.js';

/** A document, ready to send. */
export interface Representation {
  body: Buffer;
  mediaType: string;
  schema: NamedSchema;
}

export function represent(view: View, mediaType: string, exchange: Exchange): Representation {
  const { document, ...written } = writeView(view, mediaType, exchange);
  return { ...written, body: Buffer.from(JSON.stringify(document)) };
}

export const describedBy = (url: string): string => `<${url}>; rel="describedby"; type="${MEDIA_TYPES.schema}"`;

/** A reply to a read, or 304 where the client has these bytes. `If-Modified-Since` never counts: links change without the date. */
export function unlessKnown(request: HttpRequest, headers: Record<string, string>, body: Buffer): Reply {
  const known = request.headers['if-none-match'];
  if (!known || !namesTag(known, headers.etag)) return new Reply(200, headers, body);
  const { 'content-type': _type, 'content-encoding': _encoding, ...rest } = headers;
  return new Reply(304, rest);
}

export const changedSince = (): PreconditionFailedException =>
  new PreconditionFailedException('The resource has changed since the tag in If-Match was given. Fetch it again.');

function contextLink({ api, request }: Exchange, site: Site, { mediaType, schema }: Representation): string {
  const applies = isRead(request) && mediaType !== MEDIA_TYPES.jsonLd && mediaType !== MEDIA_TYPES.jsonApi;
  if (!applies || !api.settings.formats.includes('json-ld')) return '';
  return `, <${site.contextUrl(schema)}>; rel="http://www.w3.org/ns/json-ld#context"; type="${MEDIA_TYPES.jsonLd}"`;
}

interface Particulars {
  status: number;
  /** The state of the resource, where the document is one. */
  state?: string;
  /** Further schemas that describe it. */
  describedby?: readonly string[];
  headers?: Record<string, string>;
}

export function documentReply(
  representation: Representation,
  exchange: Exchange,
  { status, state, describedby = [], headers: own }: Particulars,
): Reply {
  const { body, mediaType, schema } = representation;
  const { request, site, api } = exchange;
  if (api.settings.checkResponses) checkResponse(body, schema, exchange);

  let link = describedBy(site.schemaUrl(schema));
  for (const url of describedby) link += `, <${url}>; rel="describedby"`;
  const etag = tagOf(body, state);
  const headers = {
    'content-type': mediaType,
    link: link + contextLink(exchange, site, representation),
    etag,
    'cache-control': 'private, no-cache',
    vary: 'Accept',
    ...own,
  };
  if (!isRead(request) || status !== 200) return new Reply(status, headers, body);

  const expected = request.headers['if-match'];
  if (expected !== undefined && !namesState(expected, state ?? etag.slice(1, -1), 'strong')) throw changedSince();
  return unlessKnown(request, headers, body);
}
