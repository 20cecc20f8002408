import { isDeepStrictEqual } from 'node:util';
import { groupBy, memoized, once } from '../../wire/index.js';
import { descendsFrom, perClass, type Class } from '../class.js';
import type { Branch } from '../standard/branch.js';
import { outputObjectsOf, outputRootOf } from '../standard/classes.js';
import { branchesFor } from '../standard/matching.js';
import { mayBeAbsent } from '../standard/place-marks.js';
import { contentOf, reachableFrom, type ShapeMaker } from './content.js';
import { declaredPropertiesOf } from './declarations.js';
import { embeddedOf, hasDynamicType, isMany, relatedOf } from './declared-type.js';
import { expectationsOf } from './field-schema.js';
import { readerOf, type Reader, type View } from './reader.js';
import type { Content, Expectations, Field, SerializationOptions, Shape, Tag } from './shape.js';
import { isShown } from './shown.js';
import { exposureOf, isRewritten } from './visibility.js';

/** Everything but the class that a shape depends on. */
interface Setting {
  options: SerializationOptions;
  others: Class[];
  tag?: Tag;
  /** Which object of a Standard Schema that is a union. */
  branch?: number;
}

const shapesOf = memoized((_dto: Class): [Setting, Shape][] => []);

function fieldOf(view: View, property: string, { read, stored, transformed }: Reader): Field {
  const { dto, options, others, object } = view;
  const place = object?.members().get(property);
  const dynamic = !place && [dto, ...others].some((owner) => hasDynamicType(owner, property));
  const content = (source?: object): Content => ({
    ...contentOf(view, field, innerShape, source),
    field,
  });
  const field: Field = {
    property,
    member: `${dto.name}.${property}`,
    related: relatedOf(dto).get(property)?.target,
    expected: once(() => expectationsOf(view, field)),
    name: (!options.ignoreDecorators && exposureOf(dto, property)?.name) || property,
    many: isMany(dto, property),
    embedded: embeddedOf(dto).has(property),
    transformed,
    read,
    stored,
    content: dynamic ? content : once(content),
    dynamic,
    standard: place && { place, isRequired: object!.required.includes(property) && !mayBeAbsent(place) },
  };
  return field;
}

const innerShape: ShapeMaker = (dto, options, others, tag) =>
  cachedShape(dto, { options, others: others.filter((other) => other !== dto), tag });

/** Reads a property as each source's own class has it. */
function readerThrough(fieldsFor: Shape['fieldsFor'], property: string, transformed: boolean): Reader {
  let lastFields: Field[] | undefined;
  let last: Field | undefined;
  const read = (source: object): unknown => {
    const fields = fieldsFor(source);
    if (fields !== lastFields) [lastFields, last] = [fields, fields.find((field) => field.property === property)];
    return last?.read(source);
  };
  return { read, stored: false, transformed };
}

/** Each object goes out as the branch that it is in. */
function unionShape(dto: Class, setting: Setting, objects: Branch[]): Shape {
  const branches = objects.map((_object, branch) => cachedShape(dto, { ...setting, branch }));
  function fieldsFor(source: object): Field[] {
    const object = branchesFor(outputRootOf(dto)!, source).next().value;
    const shape = branches[objects.indexOf(object!)] as Shape | undefined;
    if (shape) return shape.fieldsFor(source);
    throw new Error(`${dto.name}: a value is in no branch of its schema, so none of it may be sent. Add its branch.`);
  }
  const byProperty = groupBy(
    branches.flatMap(({ fields }) => fields),
    ({ property }) => property,
  );
  const fields = [...byProperty].map(([property, [first, ...others]]): Field => {
    const expected = (): Expectations =>
      others.length + 1 === branches.length && others.every((other) => other.expected().isHeld)
        ? first.expected()
        : { ...first.expected(), isRequired: false, isHeld: false };
    return { ...first, ...readerThrough(fieldsFor, property, first.transformed), expected };
  });
  const hidden = branches[0].hidden.filter((property) => !byProperty.has(property));
  return { ...branches[0], fields, fieldsFor, hidden, branches };
}

function makeShape(dto: Class, setting: Setting): Shape {
  const { options, others, tag, branch } = setting;
  const objects = outputObjectsOf(dto);
  if (objects.length > 1 && branch === undefined) return unionShape(dto, setting, objects);
  const object = objects.at(branch ?? 0);
  const declared = [...new Set([...declaredPropertiesOf(dto), ...(tag ? [tag.property] : [])])];
  const shown = declared.filter((property) => isShown(dto, property, options, object));
  const expected = others.find((other) => other === options.type) ?? dto;

  const fieldsFor = perClass((owner) => {
    const converted = options.type !== undefined && !(owner && descendsFrom(owner, expected));
    const foreign = owner && owner !== dto && !others.includes(owner) ? [owner] : [];
    const view = { dto, options, others: [...others, ...foreign], converted, owner, object };
    return shown.flatMap((property) => {
      const reader = readerOf(view, property);
      const tagged = reader && property === tag?.property && !reader.transformed;
      return reader
        ? fieldOf(view, property, tagged ? { ...reader, read: () => tag.value, stored: false } : reader)
        : [];
    });
  });

  const view = { dto, options, others, converted: false, object };
  const fields: Field[] = [];
  for (const property of shown) {
    const reader = readerOf(view, property);
    const converting = options.type && readerOf({ ...view, converted: true }, property);
    const transformed = Boolean(reader?.transformed || converting?.transformed);
    if (reader) fields.push(fieldOf(view, property, readerThrough(fieldsFor, property, transformed)));
  }

  const rewrites = once(() => [...reachableFrom(shape)].some(rewritesItself));
  const shape: Shape = {
    dto,
    options,
    tag,
    fields,
    fieldsFor,
    hidden: declared.filter((property) => !fields.some((field) => field.property === property)),
    get rewrites() {
      return rewrites();
    },
  };
  return shape;
}

const rewritesItself = ({ dto }: Shape): boolean =>
  declaredPropertiesOf(dto).some((property) => isRewritten(dto, property));

function cachedShape(dto: Class, setting: Setting): Shape {
  const shapes = shapesOf(dto);
  const known = shapes.find(([other]) => isDeepStrictEqual(other, setting));
  if (known) return known[1];
  const shape = makeShape(dto, setting);
  shapes.push([setting, shape]);
  return shape;
}

/** What goes out of a class. Equal options give the same object. */
export function shapeOf(dto: Class, given: SerializationOptions = {}): Shape {
  const options = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const others = given.type && given.type !== dto ? [given.type] : [];
  return cachedShape(dto, { options, others, tag: undefined });
}

/** What goes out of an instance that is found in an untyped value. */
export const ownShapeOf = (dto: Class, options: SerializationOptions): Shape =>
  cachedShape(dto, { options, others: [], tag: undefined });
