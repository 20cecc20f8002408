import { NotFoundException } from '@nestjs/common';
import { memoized } from '../../schema/index.js';
import { DIALECT, MEDIA_TYPES, type Snapshot } from '../../wire/index.js';
import type { Api } from '../model/model.js';
import { snapshotOf } from '../model/snapshot.js';
import { routePathOf, type HttpRequest, type Reply } from '../nest/http.js';
import { unlessKnown } from '../render/document-reply.js';
import { tagOf } from '../render/tags.js';

/** No schema's name starts with an underscore. */
export const SNAPSHOT_FILE = '_snapshot.json';

const runningSnapshot = memoized(snapshotOf);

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

/** The frozen version that a request to `…/{version}/:file` asks for; undefined for a running one that is not frozen. */
export const frozenFor = (api: Api, request: HttpRequest): Snapshot | undefined =>
  api.frozen.get(routePathOf(request)!.split('/').at(-2)!);

export function requestedEntry<T>(request: HttpRequest, extension: string, find: (name: string) => T | undefined): T {
  const file = request.params.file as string;
  const name = file.slice(0, -extension.length);
  const entry = file.endsWith(extension) && !(name in Object.prototype) ? find(name) : undefined;
  if (entry) return entry;
  throw new NotFoundException('This version has no such file.');
}

export function schemaReply(api: Api, request: HttpRequest): Reply {
  const frozen = frozenFor(api, request);
  const immutable = frozen !== undefined;
  if (request.params.file === SNAPSHOT_FILE)
    return descriptionReply(api, request, MEDIA_TYPES.json, frozen ?? runningSnapshot(api), immutable);
  // Not by way of the snapshot, which would make every schema for the sake of one.
  const { schema } = requestedEntry(request, '.json', (name) =>
    frozen ? frozen.schemas[name] : api.schemas.get(name),
  );
  return descriptionReply(api, request, MEDIA_TYPES.schema, { $schema: DIALECT, ...schema }, immutable);
}
