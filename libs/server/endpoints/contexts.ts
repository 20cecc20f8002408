import { memoized } from '../../wire/index.js';
import { siteOf } from '../exchange/site.js';
import { FORMATS } from '../formats/registry.js';
import type { Api } from '../model/model.js';
import { allContextsOf } from '../model/schemas/snapshot.js';
import type { HttpRequest, Reply } from '../nest/read/http.js';
import { descriptionReply } from './description-reply.js';
import { requestedEntry } from './versioned-files.js';

const runningContexts = memoized(allContextsOf);

export function contextReply(api: Api, request: HttpRequest): Reply {
  const { entry, isFrozen } = requestedEntry(
    api,
    request,
    '.jsonld',
    (name, frozen) => (frozen?.contexts ?? runningContexts(api))[name],
  );
  // A frozen version keeps its contexts, also once their format is turned off.
  const format = Object.values(FORMATS).find((candidate) => 'contextAt' in candidate)!;
  return descriptionReply(api, request, format.mediaType, format.contextAt!(siteOf(api, request), entry), isFrozen);
}
