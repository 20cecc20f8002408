import { memoized } from '../../wire/index.js';
import { descriptorOf, type Class } from '../class.js';
import { factsOf, propertiesWithFacts } from '../facts.js';
import type { Branch } from '../standard/branch.js';
import { memberNamesOf, outputObjectsOf } from '../standard/classes.js';
import { isWriteOnlyAt } from '../standard/place-marks.js';
import { apiPropertiesOf } from './api-property.js';
import type { SerializationOptions } from './shape.js';
import { excludesProperty, hasExcludedPrefix, isExposed, needsExposure } from './visibility.js';

const jsonSchemasOf = memoized((dto: Class) => factsOf(dto, 'jsonSchema'));

const isWriteOnly = (dto: Class, property: string): boolean =>
  [apiPropertiesOf(dto).get(property), jsonSchemasOf(dto).get(property)].some(
    (annotation) => typeof annotation === 'object' && annotation.writeOnly === true,
  );

/** A rule on a getter mostly checks other properties, and neither Nest nor class-transformer sends such a getter. */
export function isUnexposedComputation(dto: Class, property: string): boolean {
  const descriptor = descriptorOf(dto, property);
  if (!descriptor || descriptor.set || isExposed(dto, property)) return false;
  return !propertiesWithFacts(dto).has(property);
}

export function isShown(dto: Class, property: string, options: SerializationOptions, object?: Branch): boolean {
  if (hasExcludedPrefix(property, options) || excludesProperty(dto, property, options)) return false;
  const place = object?.members().get(property);
  if (place) return place.branches().length > 0 && !isWriteOnlyAt(place) && !isWriteOnly(dto, property);
  // Another branch declares it.
  if (memberNamesOf(outputObjectsOf(dto)).includes(property)) return false;
  if (needsExposure(dto, options) && !isExposed(dto, property)) return false;
  if (options.ignoreDecorators && !options.excludeExtraneousValues) {
    // Then class-transformer takes a source's own keys, or none.
    if (needsExposure(dto, options) || descriptorOf(dto, property)) return false;
  }
  return !isWriteOnly(dto, property) && !isUnexposedComputation(dto, property);
}
