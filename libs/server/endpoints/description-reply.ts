import { tagOf } from '../exchange/tags.js';
import { unlessKnown } from '../formats/reply.js';
import type { Api } from '../model/model.js';
import type { HttpRequest, Reply } from '../nest/read/http.js';

/** A document that is the same for every caller. */
export function descriptionReply(
  api: Api,
  request: HttpRequest,
  mediaType: string,
  document: object,
  immutable: boolean,
): Reply {
  const isPublic = api.settings.endpoints.public === true;
  const body = Buffer.from(JSON.stringify(document));
  const headers = {
    'content-type': mediaType,
    etag: tagOf(body),
    'cache-control': `${isPublic ? 'public' : 'private'}, ${immutable ? 'max-age=31536000, immutable' : 'max-age=300'}`,
    ...(isPublic && { 'access-control-allow-origin': '*', 'cross-origin-resource-policy': 'cross-origin' }),
  };
  return unlessKnown(request, headers, body);
}
