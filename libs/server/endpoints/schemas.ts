import { DIALECT, MEDIA_TYPES, memoized } from '../../wire/index.js';
import { languageOf } from '../exchange/language.js';
import type { Api } from '../model/model.js';
import { snapshotOf } from '../model/schemas/snapshot.js';
import type { HttpRequest, Reply } from '../nest/read/http.js';
import { descriptionReply } from './description-reply.js';
import { frozenFor, requestedEntry } from './versioned-files.js';

/** No schema's name starts with an underscore. */
export const SNAPSHOT_FILE = '_snapshot.json';

const runningSnapshot = memoized(snapshotOf);

export function schemaReply(api: Api, request: HttpRequest): Reply {
  // It is what gets frozen, so it is never translated.
  if (request.params.file === SNAPSHOT_FILE) {
    const frozen = frozenFor(api, request);
    return descriptionReply(api, request, MEDIA_TYPES.json, frozen ?? runningSnapshot(api), frozen !== undefined);
  }
  // Not by way of the snapshot, which would make every schema for the sake of one.
  const { entry, isFrozen } = requestedEntry(api, request, '.json', (name, frozen) =>
    frozen ? frozen.schemas[name] : api.schemas.get(name),
  );
  const language = languageOf(api, request);
  const schema = language?.fixedSchema(entry.schema) ?? entry.schema;
  return descriptionReply(api, request, MEDIA_TYPES.schema, { $schema: DIALECT, ...schema }, isFrozen, language);
}
