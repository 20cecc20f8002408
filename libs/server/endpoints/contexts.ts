import { MEDIA_TYPES } from '../../wire/index.js';
import { siteOf } from '../exchange/site.js';
import { VOCABULARY } from '../model/contexts.js';
import type { Api } from '../model/model.js';
import type { HttpRequest, Reply } from '../nest/http.js';
import { descriptionReply, entryIn, requestedFile } from './schemas.js';

export function contextReply(api: Api, request: HttpRequest): Reply {
  const { snapshot, file, frozen } = requestedFile(api, request);
  // A processor would resolve a relative IRI against the document, not the context, so it is resolved here.
  const vocabulary = new URL(VOCABULARY, siteOf(api, request).contextUrl({ name: file })).href;
  const absolute = (_name: string, value: unknown): unknown =>
    typeof value === 'string' && value.startsWith(VOCABULARY) ? vocabulary + value.slice(VOCABULARY.length) : value;
  const context = JSON.parse(JSON.stringify(entryIn(snapshot.contexts, file, '.jsonld')), absolute) as object;
  return descriptionReply(api, request, MEDIA_TYPES.jsonLd, context, frozen);
}
