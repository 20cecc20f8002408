import { TransformationType, type ClassTransformOptions, type TransformMetadata } from 'class-transformer';

import { lineageOf, type Class } from '../class.js';
import { isFact } from '../facts.js';
import { decoratedByTransformer, transformerExecutor, transformerMetadata } from '../transformer-metadata.js';

const { PLAIN_TO_CLASS, CLASS_TO_PLAIN } = TransformationType;

/** Stands for an object that no `@Type` gives a class. */
export class Untyped {}

/** Those of the keys that class-transformer takes over. It is asked, since its filters depend on one another. */
export function keysTaken(
  dto: Class,
  keys: string[],
  options: ClassTransformOptions = {},
  direction: 'in' | 'out' = 'in',
): Set<string> {
  const executor = transformerExecutor(direction === 'in' ? PLAIN_TO_CLASS : CLASS_TO_PLAIN, options);
  const sample = Object.fromEntries(keys.map((key) => [key, true]));
  return new Set(executor.getKeys(dto === Untyped ? undefined : dto, sample, false));
}

export const exposedOnInput = (dto: Class): string[] => transformerMetadata().getExposedProperties(dto, PLAIN_TO_CLASS);

/** The properties that have a decorator of class-transformer, or of ours. */
export const decoratedProperties = (dto: Class): string[] =>
  lineageOf(dto).reverse().flatMap(decoratedByTransformer).flat();

/** The `@Transform`s that run on input, in order. */
export function transformsOf(dto: Class, property: string, options: ClassTransformOptions = {}): TransformMetadata[] {
  const { groups, version } = options;
  return transformerMetadata()
    .findTransformMetadatas(dto, property, PLAIN_TO_CLASS)
    .filter((transform) => {
      const { since, until, groups: needed } = transform.options ?? {};
      if (isFact(transform)) return false;
      if (version !== undefined && ((since && version < since) || (until && version >= until))) return false;
      return groups?.length ? !needed || needed.some((group) => groups.includes(group)) : !needed?.length;
    });
}

/** Runs the `@Transform`s of a property on a value. They may throw. */
export function transformed(transforms: TransformMetadata[], sent: unknown, obj: object = {}): unknown {
  return transforms.reduce<unknown>(
    (value, { transformFn, propertyName: key }) => transformFn({ value, key, obj, type: PLAIN_TO_CLASS, options: {} }),
    sent,
  );
}
