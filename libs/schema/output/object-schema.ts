import type { JsonSchema } from '../../wire/index.js';
import { classAnnotation } from '../annotations.js';
import { annotationsIn, keeping, sameJson, union } from '../compose/index.js';
import type { Converters } from '../rules/index.js';
import type { Class } from '../class.js';
import { outputRootOf } from '../standard/classes.js';
import { titleOf } from '../title.js';
import { fieldSchema, type Objects } from './field-schema.js';
import type { Field, Shape } from './shape.js';

/** The variants of one class, and where they stand. A `nested` one sends its embedded resources as properties. */
export interface Subject {
  shapes: Shape[];
  role: 'properties' | 'document' | 'nested';
}

const formsOf = (shapes: Shape[]): Shape[] => shapes.flatMap((shape) => shape.branches ?? shape);

/** The fields of the same name in each variant that has one. */
export function fieldsByName({ shapes, role }: Subject): Map<string, [Shape, Field][]> {
  const byName = new Map<string, [Shape, Field][]>();
  for (const shape of formsOf(shapes)) {
    for (const field of shape.fields) {
      if (role === 'nested' || !field.embedded)
        byName.set(field.name, [...(byName.get(field.name) ?? []), [shape, field]]);
    }
  }
  return byName;
}

function anyOfThese(schemas: JsonSchema[]): JsonSchema {
  const distinct = schemas.filter((schema, index) => schemas.findIndex((other) => sameJson(other, schema)) === index);
  return distinct.length === 1 ? distinct[0] : { ...annotationsIn(distinct[0]), ...union(distinct) };
}

/** The properties that any variant sends, requiring those that all always send. */
export function objectSchema(
  subject: Subject,
  objectsIn: (fields: Field[], only?: Class) => JsonSchema | undefined,
  converters?: Converters,
): JsonSchema {
  const properties: [string, JsonSchema][] = [];
  const required: string[] = [];
  for (const [name, found] of fieldsByName(subject)) {
    const fields = found.map(([, field]) => field);
    const objects: Objects = (only) => objectsIn(fields, only);
    const described = found.map(([shape, field]) => fieldSchema(shape, field, objects, converters));
    properties.push([name, anyOfThese(described.map(({ schema }) => schema))]);
    if (found.length >= formsOf(subject.shapes).length && described.every((field) => field.required))
      required.push(name);
  }
  const schema: JsonSchema = { type: 'object', properties: Object.fromEntries(properties) };
  if (required.length > 0) schema.required = required;

  // A class's own constraints are left out: they are about requests, and may name what is hidden.
  const { dto } = subject.shapes[0];
  const { notes, rewrite } = classAnnotation(dto);
  const said = {
    title: titleOf(dto),
    ...outputRootOf(dto)?.notes(),
    ...notes,
    ...(rewrite && annotationsIn(rewrite(schema))),
  };
  return { ...keeping(said, (keyword) => keyword !== 'default'), ...schema };
}
