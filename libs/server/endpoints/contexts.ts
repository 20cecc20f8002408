import { MEDIA_TYPES, memoized } from '../../wire/index.js';
import { siteOf } from '../exchange/site.js';
import { contextsOf, VOCABULARY } from '../formats/json-ld/contexts.js';
import type { Api } from '../model/model.js';
import type { HttpRequest, Reply } from '../nest/read/http.js';
import { descriptionReply } from './description-reply.js';
import { frozenFor, requestedEntry } from './versioned-files.js';

const runningContexts = memoized(contextsOf);

export function contextReply(api: Api, request: HttpRequest): Reply {
  const frozen = frozenFor(api, request);
  const stored = requestedEntry(request, '.jsonld', (name) => (frozen?.contexts ?? runningContexts(api))[name]);
  // A processor would resolve a relative IRI against the document, not the context, so it is resolved here.
  const vocabulary = new URL(VOCABULARY, siteOf(api, request).contextUrl({ name: 'any' })).href;
  const absolute = (_name: string, value: unknown): unknown =>
    typeof value === 'string' && value.startsWith(VOCABULARY) ? vocabulary + value.slice(VOCABULARY.length) : value;
  const context = JSON.parse(JSON.stringify(stored), absolute) as object;
  return descriptionReply(api, request, MEDIA_TYPES.jsonLd, context, frozen !== undefined);
}
