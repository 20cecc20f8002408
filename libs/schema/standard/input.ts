import { memoized, type JsonSchema } from '../../wire/index.js';
import { annotated, classAnnotation, propertyAnnotations } from '../annotations.js';
import type { Class } from '../class.js';
import type { InputField } from '../input/input-field.js';
import { titleOf } from '../title.js';
import { branchesAt, inputRootOf, memberNamesOf, objectsAt } from './classes.js';
import { convertedOf } from './converted.js';
import { publishedInput } from './published.js';
import { standardSchemaOf } from './schema-type.js';
import type { StandardSchema } from './standard-schema.js';

/** Undefined where the library gives none. */
export function standardInputSchema(schema: StandardSchema): JsonSchema | undefined {
  const converted = convertedOf(schema, 'input');
  return converted instanceof Error ? undefined : publishedInput(converted);
}

/** The same for a class, with its title and its `@JSONSchema`. */
export const classInputSchema = memoized((dto: Class): JsonSchema => {
  const schema = standardInputSchema(standardSchemaOf(dto)!) ?? {};
  const annotationOf = propertyAnnotations(dto);
  const entries = Object.entries(schema.properties ?? {}).map(([name, own]) => [
    name,
    annotated(own, annotationOf(name)),
  ]);
  const properties = schema.properties && { properties: Object.fromEntries(entries) as JsonSchema['properties'] };
  return annotated({ title: titleOf(dto), ...schema, ...properties }, classAnnotation(dto));
});

/** Whether a request needs any member. */
export const needsMembers = (dto: Class): boolean =>
  objectsAt(inputRootOf(dto)).every(({ required }) => required.length > 0);

export const standardInputFields = memoized((dto: Class): InputField[] => {
  const objects = objectsAt(inputRootOf(dto));
  return memberNamesOf(objects).map((name) => {
    const isAnyDate = branchesAt(objects, name).some(
      ({ native, parts }) => native === 'date' && parts.some(({ $coerces }) => $coerces),
    );
    return {
      property: name,
      name,
      nested: [],
      transformed: false,
      converted: true,
      ...(isAnyDate && { widget: 'date-time' }),
    };
  });
});
