import type { ExcludeMetadata, ExposeMetadata, TransformMetadata, TypeMetadata } from 'class-transformer';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import type { Class } from './class.js';

/** By class, then by property. A class-level decorator is filed under `undefined`. */
type Table<T> = Map<Class, Map<string | undefined, T>>;

/** class-transformer has no public way to read its decorators. */
export const transformerMetadata = defaultMetadataStorage as {
  _typeMetadatas: Table<TypeMetadata>;
  _transformMetadatas: Table<TransformMetadata[]>;
  _exposeMetadatas: Table<ExposeMetadata>;
  _excludeMetadatas: Table<ExcludeMetadata>;
};

/** For each of class-transformer's decorators, the properties that have it in this class itself. */
export function decoratedByTransformer(owner: Class): string[][] {
  const { _exposeMetadatas, _typeMetadatas, _transformMetadatas, _excludeMetadatas } = transformerMetadata;
  return [_exposeMetadatas, _typeMetadatas, _transformMetadatas, _excludeMetadatas].map((table) =>
    [...(table.get(owner)?.keys() ?? [])].filter((property) => property !== undefined),
  );
}
