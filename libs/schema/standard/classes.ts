import { memoized } from '../../wire/index.js';
import type { Class } from '../class.js';
import type { Branch } from './branch.js';
import { convertedOf } from './converted.js';
import { Tree, type SchemaPlace } from './place.js';
import { standardSchemaOf } from './schema-type.js';
import type { Side, StandardSchema } from './standard-schema.js';

// What a schema says of a class. Each object inside it gets a class too, so that it goes out as any nested one does.

function newRootOf(schema: StandardSchema | undefined, side: Side): SchemaPlace | undefined {
  const converted = schema && convertedOf(schema, side);
  return converted && !(converted instanceof Error) ? new Tree(converted).root : undefined;
}

/** Undefined where the library gives no JSON Schema. */
export const inputPlaceOf = memoized((schema: StandardSchema) => newRootOf(schema, 'input'));

export function inputRootOf(dto: Class): SchemaPlace | undefined {
  const schema = standardSchemaOf(dto);
  return schema && inputPlaceOf(schema);
}

/** Two classes with one schema each get their own tree, because its branches are tied to classes below. */
export const outputRootOf = memoized((dto: Class) => newRootOf(standardSchemaOf(dto), 'output'));

export const objectsAt = (place: SchemaPlace | undefined): Branch[] =>
  place?.branches().filter(({ kind }) => kind === 'object') ?? [];

const innerClasses = new WeakMap<Branch, Class>();
const innerObjects = new WeakMap<Class, Branch>();

/** The forms in which a class goes out: several for a union, and none where no schema describes it. */
export const outputObjectsOf = memoized((dto: Class): Branch[] => {
  const inner = innerObjects.get(dto);
  const objects = inner ? [inner] : objectsAt(outputRootOf(dto));
  // A schema that holds itself holds this very class, with its decorators.
  if (objects.length === 1) innerClasses.set(objects[0], dto);
  return objects;
});

/** The class of an object inside a schema. The first place that asks names it. */
export function classOfObject(object: Branch, name: string): Class {
  if (!innerClasses.has(object)) {
    const inner = Object.defineProperty(class {}, 'name', { value: name });
    innerClasses.set(object, inner);
    innerObjects.set(inner, object);
  }
  return innerClasses.get(object)!;
}

export const memberNamesOf = (objects: Branch[]): string[] => [
  ...new Set(objects.flatMap((object) => [...object.members().keys()])),
];

/** The forms of one property, in any of a class's own forms. */
export const branchesAt = (objects: Branch[], property: string): Branch[] =>
  objects.flatMap((object) => object.members().get(property)?.branches() ?? []);
