import { NotFoundException } from '@nestjs/common';
import { memoized } from '../../schema/index.js';
import { MEDIA_TYPES, type Snapshot } from '../../wire/index.js';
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

/** The version and the file that a request to `…/{version}/:file` asks for. */
export function requestedFile(api: Api, request: HttpRequest): { snapshot: Snapshot; file: string; frozen: boolean } {
  const frozen = api.frozen.get(routePathOf(request)!.split('/').at(-2)!);
  return {
    snapshot: frozen ?? runningSnapshot(api),
    file: request.params.file as string,
    frozen: frozen !== undefined,
  };
}

export function entryIn<T>(entries: Record<string, T>, file: string, extension: string): T {
  const name = file.slice(0, -extension.length);
  if (file.endsWith(extension) && Object.hasOwn(entries, name)) return entries[name];
  throw new NotFoundException('This version has no such file.');
}

export function schemaReply(api: Api, request: HttpRequest): Reply {
  const { snapshot, file, frozen } = requestedFile(api, request);
  if (file === SNAPSHOT_FILE) return descriptionReply(api, request, MEDIA_TYPES.json, snapshot, frozen);
  return descriptionReply(api, request, MEDIA_TYPES.schema, entryIn(snapshot.schemas, file, '.json').schema, frozen);
}
