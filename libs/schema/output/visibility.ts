import type {
  ExcludeMetadata,
  ExposeMetadata,
  ExposeOptions,
  TransformMetadata,
  TransformOptions,
} from 'class-transformer';
import { memoized } from '../../wire/index.js';
import { knownLineageOf, type Class } from '../class.js';
import { factsOf, isFact } from '../facts.js';
import { transformerMetadata, type Table } from '../transformer-metadata.js';
import type { SerializationOptions } from './shape.js';

const excludes = (): Table<ExcludeMetadata> => transformerMetadata()._excludeMetadatas;
const exposes = (): Table<ExposeMetadata> => transformerMetadata()._exposeMetadatas;
const transforms = (): Table<TransformMetadata[]> => transformerMetadata()._transformMetadatas;

type Directed = { options?: Pick<ExposeOptions, 'toClassOnly' | 'toPlainOnly'> };

/** A decorator's records on the class and its ancestors, nearest first. */
export function recordsOf<T>(table: Map<Class, Map<string | undefined, T>>, dto: Class, property: string): T[] {
  const records: T[] = [];
  for (const owner of knownLineageOf(dto)) {
    const record = table.get(owner)?.get(property);
    if (record) records.push(record);
  }
  return records;
}

const goesOut = ({ options }: Directed): boolean => !options?.toClassOnly || options.toPlainOnly === true;

function isSelected(decorator: TransformOptions | undefined, { groups, version }: SerializationOptions): boolean {
  if (version !== undefined && decorator?.since && version < decorator.since) return false;
  if (version !== undefined && decorator?.until && version >= decorator.until) return false;
  if (!decorator?.groups) return true;
  return groups?.length ? decorator.groups.some((group) => groups.includes(group)) : decorator.groups.length === 0;
}

export const exposureOf = (dto: Class, property: string): ExposeOptions | undefined =>
  recordsOf(exposes(), dto, property)[0]?.options;

export const isExposed = (dto: Class, property: string): boolean => recordsOf(exposes(), dto, property).some(goesOut);

export const hasExcludedPrefix = (key: string, { excludePrefixes }: SerializationOptions): boolean =>
  excludePrefixes?.some((prefix) => key.startsWith(prefix)) ?? false;

/** The class names this property as hidden. `converted` sources pass through the class both ways, so both count. */
export function excludesProperty(
  dto: Class,
  property: string,
  options: SerializationOptions,
  converted = false,
): boolean {
  const excluded = recordsOf(excludes(), dto, property).some((record) => converted || goesOut(record));
  return excluded || !isSelected(exposureOf(dto, property), options);
}

/** Only what has `@Expose` goes out. Unlike in class-transformer, a class's `@Exclude` is inherited. */
export function needsExposure(dto: Class, options: SerializationOptions): boolean {
  const marked = knownLineageOf(dto).find(
    (owner) => excludes().get(owner)?.has(undefined) || exposes().get(owner)?.has(undefined),
  );
  if (options.excludeExtraneousValues || (marked && excludes().get(marked)?.has(undefined))) return true;
  return options.strategy === 'excludeAll' && marked !== dto;
}

export const exposesAnything = (dto: Class): boolean => knownLineageOf(dto).some((owner) => exposes().has(owner));

/** The class has a decorator that can hide or mask a value. */
export const concealsAnything = (dto: Class): boolean =>
  exposesAnything(dto) || knownLineageOf(dto).some((owner) => excludes().has(owner) || transforms().has(owner));

/** Every `@Transform` of a property, in the order of running: a parent's first, then top to bottom. */
const allTransformsOf = (dto: Class, property: string): TransformMetadata[] =>
  recordsOf(transforms(), dto, property)
    .flat()
    .filter((transform) => !isFact(transform))
    .reverse();

/** The transforms that run on the way out; for a `converted` source, after those that run only on the way in. */
export function transformsOf(
  dto: Class,
  property: string,
  options: SerializationOptions,
  converted: boolean,
): TransformMetadata[] {
  if (recordsOf(transforms(), dto, property).length === 0) return [];
  const selected = allTransformsOf(dto, property).filter((transform) => isSelected(transform.options, options));
  return [...selected.filter((transform) => converted && !goesOut(transform)), ...selected.filter(goesOut)];
}

export const runsOnlyOnTheWayIn = (transform: TransformMetadata): boolean => !goesOut(transform);

/** A second serialising would rename, transform or hide this property again. */
export function isRewritten(dto: Class, property: string): boolean {
  const { name, groups, since, until } = exposureOf(dto, property) ?? {};
  const renamed = Boolean(name) && name !== property;
  return Boolean(renamed || groups?.length || since || until) || allTransformsOf(dto, property).some(goesOut);
}

const ABOUT_OUTPUT = ['related', 'embedded', 'revision', 'lastModified'] as const;

/** A decorator says that the property is for responses, which overrules an ORM that hides it. */
export const isMeantToGoOut = (dto: Class, property: string): boolean =>
  isExposed(dto, property) || outputFactsOf(dto).has(property);

const outputFactsOf = memoized((dto: Class) => new Set(ABOUT_OUTPUT.flatMap((kind) => [...factsOf(dto, kind).keys()])));
