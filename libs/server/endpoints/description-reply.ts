import type { Language } from '../exchange/language.js';
import { inLanguage, tagOf } from '../exchange/tags.js';
import { unlessKnown } from '../formats/reply.js';
import type { Api } from '../model/model.js';
import type { HttpRequest, Reply } from '../nest/read/http.js';

/** A document that is the same for every caller. */
export function descriptionReply(
  api: Api,
  request: HttpRequest,
  mediaType: string,
  document: object,
  isFrozen: boolean,
  /** The language that the document has been put into. */
  language?: Language,
): Reply {
  // Translations may change even when the schema is frozen.
  const immutable = isFrozen && (!language || language.tag === api.settings.languages![0]);
  const isPublic = api.settings.endpoints.public === true;
  const body = Buffer.from(JSON.stringify(document));
  const headers = {
    'content-type': mediaType,
    etag: inLanguage(tagOf(body), language),
    ...language?.headers,
    'cache-control': `${isPublic ? 'public' : 'private'}, ${immutable ? 'max-age=31536000, immutable' : 'max-age=300'}`,
    ...(isPublic && { 'access-control-allow-origin': '*', 'cross-origin-resource-policy': 'cross-origin' }),
  };
  return unlessKnown(request, headers, body);
}
