import { annotatedProperties } from '../annotations.js';
import { lineageOf, type Class } from '../class.js';
import { rulesOf } from '../rules/index.js';
import { validatorStorage } from '../rules/validator-metadata.js';
import { transformerMetadata } from '../transformer-metadata.js';
import { memoized } from './memo.js';

export const allRulesOf = memoized((dto: Class) => rulesOf(dto));

/** Fields that are compiled to definitions or have an initial value. Nothing else shows an undecorated one. */
export const instanceFieldsOf = memoized((dto: Class): string[] => {
  try {
    return Object.keys(new (dto as new () => object)());
  } catch {
    // The constructor needs arguments.
    return [];
  }
});

/** One order that agrees with each list's, as far as the lists agree with each other. */
function interleave(lists: string[][]): string[] {
  const order: string[] = [];
  for (const list of lists) {
    let place = order.length;
    for (const property of [...new Set(list)].reverse()) {
      const known = order.indexOf(property);
      if (known < 0) order.splice(place, 0, property);
      else place = known;
    }
  }
  return order;
}

const ownDeclarationsOf = memoized((owner: Class): string[] => {
  const { _exposeMetadatas, _typeMetadatas, _transformMetadatas, _excludeMetadatas } = transformerMetadata;
  const tables = [_exposeMetadatas, _typeMetadatas, _transformMetadatas, _excludeMetadatas];
  const members = [...instanceFieldsOf(owner), ...Object.getOwnPropertyNames(owner.prototype)];
  const lists = [
    (validatorStorage().validationMetadatas.get(owner) ?? []).map((rule) => rule.propertyName),
    ...tables.map((table) => [...(table.get(owner)?.keys() ?? [])]),
    annotatedProperties(owner, members),
  ].map((list) => list.filter((property) => typeof property === 'string'));
  const declared = new Set(lists.flat());
  return interleave([instanceFieldsOf(owner).filter((field) => declared.has(field)), ...lists]);
});

/** Properties with a decorator that counts, in the order of declaration, a parent's first. Facts ride on transforms. */
export const declaredPropertiesOf = memoized((dto: Class): string[] => [
  ...new Set(lineageOf(dto).reverse().flatMap(ownDeclarationsOf)),
]);

export const declaresAnything = (dto: Class): boolean => declaredPropertiesOf(dto).length > 0;

/** A property's getter, setter or method, from the class or an ancestor. */
export function descriptorOf(dto: Class, property: string): TypedPropertyDescriptor<unknown> | undefined {
  for (const owner of lineageOf(dto)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner.prototype, property);
    if (descriptor) return descriptor;
  }
  return undefined;
}
