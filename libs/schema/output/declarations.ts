import 'reflect-metadata';
import { memoized } from '../../wire/index.js';
import { annotatedProperties } from '../annotations.js';
import { instantiate, knownLineageOf, type Class } from '../class.js';
import { rulesOf } from '../rules/index.js';
import { validatorStorage } from '../rules/validator-metadata.js';
import { decoratedByTransformer } from '../transformer-metadata.js';
import { memberNamesOf, outputObjectsOf } from '../standard/classes.js';
import { apiPropertiesOf } from './api-property.js';

export const allRulesOf = memoized((dto: Class) => rulesOf(dto));

/** Fields that are compiled to definitions or have an initial value. Nothing else shows an undecorated one. */
export const instanceFieldsOf = memoized((dto: Class): string[] => Object.keys(instantiate(dto)));

/** One order that agrees with each list's, as far as the lists agree with each other. */
function interleave(lists: string[][]): string[] {
  const order: string[] = [];
  for (const list of lists) {
    if (list.every((property) => order.includes(property))) continue;
    let place = order.length;
    for (const property of [...new Set(list)].reverse()) {
      const known = order.indexOf(property);
      if (known < 0) order.splice(place, 0, property);
      else place = known;
    }
  }
  return order;
}

/** What each kind of decorator is on, in the class itself. Halyard's own decorators count as transforms. */
function decoratedIn(owner: Class): string[][] {
  return [
    (validatorStorage().validationMetadatas.get(owner) ?? []).map((rule) => rule.propertyName),
    [...apiPropertiesOf(owner).keys()],
    ...decoratedByTransformer(owner),
  ].map((list) => list.filter((property) => typeof property === 'string'));
}

/** Never constructs the class, which may be anything that turns up in a result. */
export const declaresAnything = memoized(
  (dto: Class): boolean =>
    outputObjectsOf(dto).length > 0 ||
    knownLineageOf(dto).some((owner) => decoratedIn(owner).some((list) => list.length > 0)),
);

/** Properties with a decorator that counts, in the order of declaration, a parent's first. */
export const declaredPropertiesOf = memoized((dto: Class): string[] => {
  const fields = instanceFieldsOf(dto);
  const declared = knownLineageOf(dto)
    .toReversed()
    .flatMap((owner) => {
      const lists = decoratedIn(owner);
      const own = new Set(lists.flat());
      // class-validator-jsonschema's decorator can be asked about a name, but not listed.
      const members = [...fields, ...Object.getOwnPropertyNames(owner.prototype)];
      const rest = members.filter((name) => !own.has(name) && Reflect.getOwnMetadataKeys(owner, name).length > 0);
      if (rest.length > 0) lists.push(annotatedProperties(owner, rest));
      lists.at(-1)?.forEach((property) => own.add(property));
      return interleave([fields.filter((field) => own.has(field)), ...lists]);
    });
  return [...new Set([...memberNamesOf(outputObjectsOf(dto)), ...declared])];
});
