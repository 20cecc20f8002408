import { MEDIA_TYPES, memoized } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Site } from '../exchange/site.js';
import { changedSince, inLanguage, namesState, namesTag, tagOf } from '../exchange/tags.js';
import type { NamedSchema } from '../model/model.js';
import { isRead, peek, Reply, type HttpRequest } from '../nest/read/http.js';
import type { Resolved } from '../resolve/resolved.js';
import { checkResponse } from './check-response.js';
import { formatOf, formatsOf } from './registry.js';

export const describedBy = (url: string): string => `<${url}>; rel="describedby"; type="${MEDIA_TYPES.schema}"`;

const describedByOf = memoized((site: Site) => memoized((schema: NamedSchema) => describedBy(site.schemaUrl(schema))));

/** A reply to a read, or 304 where the client has these bytes. `If-Modified-Since` never counts: links change without the date. */
export function unlessKnown(request: HttpRequest, headers: Record<string, string>, body: Buffer): Reply {
  const known = peek(request, 'headers')['if-none-match'];
  if (!known || !namesTag(known, headers.etag)) return new Reply(200, headers, body);
  const { 'content-type': _type, 'content-encoding': _encoding, ...rest } = headers;
  return new Reply(304, rest);
}

/** Writes a document in the format that the client asked for. */
export function documentReply(
  resolved: Resolved,
  exchange: Exchange,
  status: number,
  own?: Record<string, string>,
): Reply {
  const representation = formatOf(exchange.mediaType!).write(resolved, exchange);
  const item = resolved.kind === 'resource' ? resolved.item : undefined;
  const state = resolved.kind === 'resource' ? resolved.state : undefined;
  const { body, mediaType, schema } = representation;
  const { request, site, api } = exchange;
  if (api.settings.checkResponses) checkResponse(body, schema, exchange);

  let link = describedByOf(site)(schema);
  for (const url of item?.document.resource?.options.describedby ?? []) link += `, <${url}>; rel="describedby"`;
  for (const format of formatsOf(api)) {
    const further = format.linkFrom?.(representation, exchange);
    if (further) link += `, ${further}`;
  }
  const etag = inLanguage(tagOf(body, state, isRead(request)), site.language);
  const headers = {
    'content-type': mediaType,
    link,
    etag,
    'cache-control': 'private, no-cache',
    vary: 'Accept',
    ...site.language?.headers,
    ...own,
  };
  if (!isRead(request) || status !== 200) return new Reply(status, headers, body);

  const expected = peek(request, 'headers')['if-match'];
  if (expected !== undefined && !namesState(expected, state ?? { own: etag.slice(1, -1), relations: [] }, 'strong'))
    throw changedSince(expected);
  return unlessKnown(request, headers, body);
}

/** For a client that has left. The status is the one by which access logs know that. */
export const replyToNobody = (): Reply => new Reply(499);
