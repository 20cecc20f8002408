import { mapSubschemas, memoized, type JsonSchema } from '../../wire/index.js';
import { annotated, propertyAnnotations } from '../annotations.js';
import { among, fitted, isNever, isOpen, keeping, meet, orNull, union } from '../compose/index.js';
import { isRule, type Converters } from '../rules/index.js';
import { descriptorOf, type Class } from '../class.js';
import { namesBy, withNames } from '../notes.js';
import { isWrapper, mayBeConcealed } from '../records/index.js';
import { SchemaWalk } from '../schema-walk.js';
import { standardValueSchema } from './standard-value-schema.js';
import { apiTypeOf } from './api-property.js';
import { claimsOf, type Claims } from './claims.js';
import { shapesIn, shapesInside } from './content.js';
import { asksForArray, isCollection, isKindOf, isShaped } from './declared-type.js';
import type { Expectations, Field, Shape } from './shape.js';
import { changesType, documentedSchemas, narrowed, scalarSchema, withRules } from './value-schema.js';
import { excludesProperty, isMeantToGoOut } from './visibility.js';

interface FieldSchema {
  schema: JsonSchema;
  required: boolean;
}

type Owner = Pick<Shape, 'dto' | 'options' | 'tag'>;

const annotationsOf = memoized(propertyAnnotations);
const classesInside = memoized((shape: Shape) => new Set([shape, ...shapesInside(shape.fields)].map(({ dto }) => dto)));

const withoutDefaults = (schema: JsonSchema): JsonSchema =>
  mapSubschemas(
    keeping(schema, (keyword) => keyword !== 'default'),
    withoutDefaults,
  );

/** Whether it holds one value, an array or a Map; `either` where the declarations fit one value and an array alike. */
function containerOf({ type, rules, nested, api }: Claims, field: Field): 'one' | 'array' | 'map' | 'either' {
  if (isKindOf(type, 'Map')) return 'map';
  if (isKindOf(type, 'Array') || isKindOf(type, 'Set') || (field.many && isCollection(type))) return 'array';
  if (apiTypeOf(api).depth > 0 || api?.type === 'array') return 'array';
  if (field.transformed || scalarSchema(type) || isShaped(type)) return 'one';
  const own = rules.filter((rule) => !rule.each);
  if (field.many) {
    return nested || field.embedded || own.some(asksForArray) ? 'array' : 'either';
  }
  const asksForOne = own.some((rule) => rule.builtIn && !isRule(rule, 'IsDefined', 'IsNotEmpty'));
  return asksForOne || nested || field.embedded || api ? 'one' : 'either';
}

/** The schema of the value itself, or of each item. */
function itemSchema(claims: Claims, field: Field, single: boolean, converters?: Converters): JsonSchema {
  const { type, api } = claims;
  const conversion = scalarSchema(field.content().conversion);
  // A Decimal or an ObjectId goes out as whatever its toJSON gives.
  if (single && type && !conversion && !scalarSchema(type)) return {};
  const documentedType = scalarSchema(apiTypeOf(api).type);
  const declared = (field.transformed ? undefined : conversion) ?? scalarSchema(type) ?? documentedType;
  const rules = claims.rules.filter((rule) => single || rule.each);
  const schema = withRules(declared, rules, converters);
  if (!api || changesType(schema)) return schema;
  const typed = documentedType && !changesType(documentedType) ? narrowed(schema, documentedType) : schema;
  return claims.documented ? narrowed(typed, documentedSchemas(api).value) : typed;
}

function arraySchema(claims: Claims, item: JsonSchema, converters?: Converters): JsonSchema {
  const { api, documented } = claims;
  const listOf = (items: JsonSchema): JsonSchema => (isOpen(items) ? { type: 'array' } : { type: 'array', items });
  let schema = listOf(item);
  const depth = Math.max(
    apiTypeOf(api).depth,
    claims.rules.some((rule) => rule.each && isRule(rule, 'IsArray')) ? 2 : 1,
  );
  for (let level = item.type === 'array' ? 2 : 1; level < depth; level++) schema = listOf(schema);

  const rules = claims.rules.filter((rule) => !rule.each);
  schema = withRules(schema, rules, converters);
  if (api && documented) {
    const { items, ...sizes } = documentedSchemas(api).array;
    const fits = items && !changesType(item) && !item.$ref && !isNever(meet(schema.items ?? {}, items));
    schema = narrowed(schema, fits ? { ...sizes, items } : sizes);
  }
  // Objects and dates that differ in memory may go out alike.
  const scalars = [item.type].flat().every((type) => type && type !== 'object' && type !== 'array');
  return scalars && !changesType(item) ? schema : keeping(schema, (keyword) => keyword !== 'uniqueItems');
}

/** The schema of a property's nested classes, where it has any: of all, or of one. */
export type Objects = (only?: Class) => JsonSchema | undefined;

function standardFieldSchema(
  { dto, options }: Owner,
  { standard, property, member }: Field,
  objects: Objects,
): FieldSchema {
  const value = annotated(standardValueSchema(standard!.place, member, objects), annotationsOf(dto)(property));
  const isSometimesHidden = options.type !== undefined && excludesProperty(dto, property, options, true);
  return { schema: withoutDefaults(fitted(value)), required: standard!.isRequired && !isSometimesHidden };
}

/** The schema of one property. */
export function fieldSchema(shape: Owner, field: Field, objects: Objects, converters?: Converters): FieldSchema {
  if (field.standard && !field.transformed && !field.embedded) return standardFieldSchema(shape, field, objects);
  const { dto, tag, options } = shape;
  const annotation = annotationsOf(dto)(field.property);
  if (tag?.property === field.property && !field.transformed) {
    return {
      schema: withoutDefaults({ ...annotation.notes, type: among([tag.value]).type, const: tag.value }),
      required: true,
    };
  }

  const claims = claimsOf(dto, field);
  const container = containerOf(claims, field);
  const nested = field.transformed ? undefined : objects();
  // A back-reference is left out: null in an array, absent elsewhere.
  const cyclic = nested !== undefined && shapesIn(field.content()).some((inner) => classesInside(inner).has(dto));
  const item = field.dynamic ? {} : (nested ?? itemSchema(claims, field, container === 'one', converters));
  const array = (): JsonSchema => arraySchema(claims, cyclic ? orNull(item) : item, converters);
  const value = {
    one: () => item,
    array,
    either: () => union([item, array()]),
    map: (): JsonSchema => ({ type: 'object', ...(!isOpen(item) && { additionalProperties: item }) }),
  }[container]();

  // `@JSONSchema` that contradicts the type describes the request.
  const tightened = changesType(value) ? undefined : annotated(value, annotation);
  const schema =
    tightened && !isNever(tightened)
      ? tightened
      : annotated(value, { ...annotation, assertions: {}, rewrite: undefined });
  const nullable = claims.nullable || [annotation.assertions.type].flat().includes('null');
  const sometimesHidden =
    (options.type !== undefined && excludesProperty(dto, field.property, options, true)) ||
    (!isMeantToGoOut(dto, field.property) && mayBeConcealed(dto, field.property)) ||
    // An ORM's collection is left out until it is loaded.
    (field.many && isWrapper((claims.type as Class | undefined)?.prototype));
  return {
    schema: withNames(withoutDefaults(fitted(nullable ? orNull(schema) : schema)), namesBy(claims.rules)),
    required: claims.required && !sometimesHidden && !(cyclic && (container === 'one' || container === 'either')),
  };
}

export function expectationsOf(owner: Owner, field: Field): Expectations {
  const { schema, required } = fieldSchema(owner, field, () =>
    shapesIn(field.content()).length > 0 ? { type: 'object' } : undefined,
  );
  const scalarAt = (walk: SchemaWalk): boolean =>
    walk.types.size > 0 && !walk.types.has('object') && (!walk.types.has('array') || scalarAt(walk.items()));
  const accessor = descriptorOf(owner.dto, field.property);
  const isComputed = accessor !== undefined && !accessor.set;
  return {
    isRequired: required,
    isHeld: (field.standard?.isRequired ?? claimsOf(owner.dto, field).required) && !isComputed && !field.embedded,
    isScalar: scalarAt(new SchemaWalk(schema)),
  };
}
