import type { Class, Field } from '../../../schema/index.js';
import { getOrAdd, memoized } from '../../../wire/index.js';
import type { Api } from '../model.js';
import { documentsOf } from './all-documents.js';

/** The property that holds the key of a class's records, where a controller serves it. */
export type ClassKeys = ReadonlyMap<Class, Field>;

function keysIn({ routes }: Api, version: string | undefined): ClassKeys {
  const keys = new Map<Class, Field>();
  // Later entries overwrite earlier ones, so this version wins, and within it the self that links lead to.
  for (const documents of [routes, routes.filter(({ resource }) => resource.version === version)].map(documentsOf)) {
    const targets = documents.flatMap(({ links }) => links.flatMap(({ keys, target }) => (keys ? target : [])));
    for (const { shape, key } of [...documents, ...documentsOf(targets)]) if (key) keys.set(shape.dto, key);
  }
  return keys;
}

const byVersionOf = memoized((_api: Api) => new Map<string | undefined, ClassKeys>());

export function classKeysOf(api: Api, version: string | undefined): ClassKeys {
  const known = byVersionOf(api);
  return getOrAdd(known, version, () => keysIn(api, version));
}
