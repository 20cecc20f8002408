import {
  Exclude,
  type ExcludeMetadata,
  type ExposeMetadata,
  type TransformationType,
  type TransformMetadata,
  type TypeMetadata,
} from 'class-transformer';
import { transformerBuilds } from '../on-demand/index.cjs';
import type { Class } from './class.js';

// class-transformer has no public way to read its decorators.

/** By class, then by property. A class-level decorator is filed under `undefined`. */
export type Table<T> = Map<Class, Map<string | undefined, T>>;

interface Storage {
  _typeMetadatas: Table<TypeMetadata>;
  _transformMetadatas: Table<TransformMetadata[]>;
  _exposeMetadatas: Table<ExposeMetadata>;
  _excludeMetadatas: Table<ExcludeMetadata>;
  findTypeMetadata(dto: Class, property: string): TypeMetadata | undefined;
  findExposeMetadata(dto: Class, property: string): ExposeMetadata | undefined;
  findTransformMetadatas(dto: Class, property: string, direction: TransformationType): TransformMetadata[];
  getExposedProperties(dto: Class, direction: TransformationType): string[];
}

interface Executor {
  /** The keys of an object that get converted. */
  getKeys(target: unknown, object: object, isMap: boolean): string[];
}

type Build = [
  { defaultMetadataStorage: Storage },
  { TransformOperationExecutor: new (direction: TransformationType, options: object) => Executor },
];

/** Each of its builds has a storage of its own, and a bundler may give the decorators of any. */
function findBuild(): Build | Error {
  class Probe {}
  let cause: unknown;
  for (const load of transformerBuilds) {
    try {
      const build = load() as Build;
      Exclude()(Probe);
      if (build[0].defaultMetadataStorage._excludeMetadatas.delete(Probe)) return build;
    } catch (error) {
      cause ??= error;
    }
  }
  return new Error(
    'Halyard cannot read the decorators of class-transformer, and so would send what @Exclude hides. ' +
      'Let "class-transformer" and the files inside it resolve to the same copy: bundle both, or neither.',
    { cause },
  );
}

// Found now, since `jest.resetModules()` may come before the first use.
const found = findBuild();

function buildInUse(): Build {
  if (Array.isArray(found)) return found;
  throw found;
}

export const transformerMetadata = (): Storage => buildInUse()[0].defaultMetadataStorage;

export function transformerExecutor(direction: TransformationType, options: object): Executor {
  const [, { TransformOperationExecutor }] = buildInUse();
  return new TransformOperationExecutor(direction, options);
}

/** For each of class-transformer's decorators, the properties that have it in this class itself. */
export function decoratedByTransformer(owner: Class): string[][] {
  const { _exposeMetadatas, _typeMetadatas, _transformMetadatas, _excludeMetadatas } = transformerMetadata();
  return [_exposeMetadatas, _typeMetadatas, _transformMetadatas, _excludeMetadatas].map((table) =>
    [...(table.get(owner)?.keys() ?? [])].filter((property) => property !== undefined),
  );
}
