import { NotFoundException } from '@nestjs/common';
import type { Snapshot } from '../../wire/index.js';
import type { Api } from '../model/model.js';
import { routePathOf, type HttpRequest } from '../nest/read/http.js';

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
