import 'reflect-metadata';
import { getMetadataSchema, JSONSchema as record } from 'class-validator-jsonschema/build/decorators.js';
import type { JsonSchema } from '../wire/index.js';
import { apiProperties } from './annotations-swagger.js';
import type { Class } from './class.js';
import {
  annotationsIn,
  assertionsIn,
  fitted,
  fromOpenApi,
  isOpen,
  meet,
  orNull,
  withImpliedTypes,
} from './compose/index.js';
import { factsOf, recordFact } from './facts.js';
import { converterOptions } from './rules/converters.js';

type Declared = JsonSchema | ((schema: JsonSchema) => JsonSchema);

/**
 * Adds a title, a description or examples to the schema of a class or property, or tightens it. A function receives the
 * schema and returns the one to use. On a property it survives `PartialType` and the other mapped types.
 */
export function JSONSchema(schema: Declared): (target: object, property?: string | symbol) => void {
  return (target, property) => {
    if (typeof property === 'symbol') return;
    record(schema as Parameters<typeof record>[0])(target, property);
    if (property !== undefined) recordFact('jsonSchema', schema)(target, property);
  };
}

/** What `@JSONSchema` and `@ApiProperty` say of a class or a property. */
export interface Annotation {
  /** Title, description, examples and the like. */
  notes: JsonSchema;
  /** The keywords of `@JSONSchema` that refuse values, in draft 2020-12. */
  assertions: JsonSchema;
  /** `@JSONSchema` in its function form. */
  rewrite?: (schema: JsonSchema) => JsonSchema;
}

export const NO_ANNOTATION: Annotation = { notes: {}, assertions: {} };

function recorded(dto: Class, key: string): Declared | undefined {
  const declared = getMetadataSchema(dto.prototype as object, key) as Declared;
  return typeof declared === 'function' || Object.keys(declared).length ? declared : undefined;
}

function annotation(declared: Declared | undefined, documented: JsonSchema | undefined): Annotation {
  if (!declared && !documented) return NO_ANNOTATION;
  const { example, examples } = documented ?? {};
  const notes = documented ? fromOpenApi({ ...annotationsIn(documented), example, examples }) : {};
  if (typeof declared === 'function') {
    const rewrite = declared as (schema: JsonSchema, options: unknown) => JsonSchema;
    return { notes, assertions: {}, rewrite: (schema) => rewrite(structuredClone(schema), converterOptions()) };
  }
  const schema = fromOpenApi(declared ?? {});
  return { notes: { ...notes, ...annotationsIn(schema) }, assertions: assertionsIn(schema) };
}

export function classAnnotation(dto: Class): Annotation {
  const named = Reflect.getOwnMetadata('swagger/apiSchema', dto) as { description?: string }[] | undefined;
  const description = named?.at(-1)?.description;
  return annotation(recorded(dto, dto.name), description === undefined ? undefined : { description });
}

/** Gives the annotation of each property of a class. */
export function propertyAnnotations(dto: Class): (property: string) => Annotation {
  const [facts, documented] = [factsOf(dto, 'jsonSchema'), apiProperties(dto)];
  return (property) => annotation(recorded(dto, property) ?? facts.get(property), documented.get(property));
}

/** The properties that `@JSONSchema` was put on, as far as they can be listed, and those with `@ApiProperty`. */
export function annotatedProperties(dto: Class, candidates: string[] = []): string[] {
  const direct = candidates.filter((property) => recorded(dto, property));
  return [...new Set([...factsOf(dto, 'jsonSchema').keys(), ...apiProperties(dto).keys(), ...direct])];
}

/** The schema with the annotation applied. `nullable` keeps null, which an author rarely repeats beside `@IsOptional`. */
export function annotated(
  schema: JsonSchema,
  { notes, assertions, rewrite }: Annotation,
  nullable = false,
): JsonSchema {
  let result = schema;
  if (!isOpen(assertions)) result = fitted(meet(schema, besideMembersOf(schema, withImpliedTypes(assertions))));
  if (nullable) result = orNull(result);
  if (notes !== NO_ANNOTATION.notes) result = { ...notes, ...result, ...notes };
  if (notes.description && schema.description) result.description = `${notes.description}\n\n${schema.description}`;
  if (!rewrite) return result;
  const rewritten = fitted(withImpliedTypes(fromOpenApi(rewrite(result), result)));
  return nullable ? orNull(rewritten) : rewritten;
}

/** A stated `additionalProperties` must not apply to the properties that the class declares, so they are listed. */
function besideMembersOf({ properties }: JsonSchema, assertions: JsonSchema): JsonSchema {
  if (!properties || assertions.additionalProperties === undefined) return assertions;
  const own = Object.fromEntries(Object.keys(properties).map((name) => [name, {}]));
  return { ...assertions, properties: { ...own, ...assertions.properties } };
}
