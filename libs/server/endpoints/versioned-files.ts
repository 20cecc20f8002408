import { NotFoundException } from '@nestjs/common';
import type { Snapshot } from '../../wire/index.js';
import type { Api } from '../model/model.js';
import { routePathOf, type HttpRequest } from '../nest/read/http.js';

const versionOf = (request: HttpRequest): string => routePathOf(request)!.split('/').at(-2)!;

/** The frozen version that a request to `…/{version}/:file` asks for; undefined for a running one that is not frozen. */
export const frozenFor = (api: Api, request: HttpRequest): Snapshot | undefined => api.frozen.get(versionOf(request));

/** The frozen schema or context. A newer Halyard may link to one that was never frozen, which the running code then gives. */
export function requestedEntry<T>(
  api: Api,
  request: HttpRequest,
  extension: string,
  find: (name: string, frozen?: Snapshot) => T | undefined,
): { entry: T; isFrozen: boolean } {
  const file = request.params.file as string;
  const name = file.slice(0, -extension.length);
  if (file.endsWith(extension) && !(name in Object.prototype)) {
    const frozen = frozenFor(api, request);
    const stored = frozen && find(name, frozen);
    const entry = stored ?? (versionOf(request) === api.settings.version ? find(name) : undefined);
    if (entry) return { entry, isFrozen: entry === stored };
  }
  throw new NotFoundException('This version has no such file.');
}
