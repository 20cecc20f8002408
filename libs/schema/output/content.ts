import type { Class } from '../class.js';
import { declaresAnything } from './declarations.js';
import {
  decoratedTypeOf,
  embeddedOf,
  relatedOf,
  isKindOf,
  isShaped,
  nestedClassOf,
  reflectedTypeOf,
  typeDecoratorOf,
} from './declared-type.js';
import type { View } from './reader.js';
import type { Content, Conversion, Field, SerializationOptions, Shape, Tag } from './shape.js';
import { standardContentOf, Unmatched } from './standard-content.js';
import { concealsAnything } from './visibility.js';

export type ShapeMaker = (dto: Class, options: SerializationOptions, others: Class[], tag?: Tag) => Shape;

const CONVERSIONS = new Map<unknown, Conversion>([
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
  [Date, 'date'],
]);

/** The types that the view's other classes, and the `targetMaps` option, give a property. */
function otherTypesAt({ dto, others, options }: View, property: string, source?: object): unknown[] {
  const maps = options.targetMaps?.filter(({ target }) => target === dto || others.includes(target as Class)) ?? [];
  const decorated = others.map((other) => decoratedTypeOf(other, property, source));
  return [...new Set([...decorated, ...maps.map(({ properties }) => properties[property])])];
}

/** What a property holds, as far as its declarations tell. */
export function contentOf(view: View, field: Field, makeShape: ShapeMaker, source?: object): Content {
  const { property, transformed, standard } = field;
  const { dto, options } = view;
  const reflected = reflectedTypeOf(dto, property);
  const otherTypes = otherTypesAt(view, property, source);
  // An entity may convert its decimal column to the number that the declared class expects.
  const type = decoratedTypeOf(dto, property, source) ?? otherTypes.find((other) => other === reflected);
  const content: Content = { options, conversion: CONVERSIONS.get(type) };
  // A `@Related` property goes out as a key, even if its declared type is the related record's class.
  if (relatedOf(dto).has(property) && !embeddedOf(dto).has(property)) return content;
  const others = otherTypes.filter(isShaped).filter(concealsAnything);
  if (standard && !field.embedded)
    return standardContentOf(standard.place, field, options, (inner, more = []) =>
      makeShape(inner, options, [...others, ...more]),
    );
  const declared = nestedClassOf(dto, property, source);
  const discriminator = typeDecoratorOf(dto, property)?.options?.discriminator;

  // In `@Transform(({ value }) => value.name) role: Role`, Role never goes out, so it needs no decorators.
  const nested = declared && (!transformed || declaresAnything(declared)) ? declared : others[0];
  if (nested && !content.conversion) content.shape = makeShape(nested, options, others);
  if (discriminator?.subTypes) {
    const { property: tagged, subTypes } = discriminator;
    const variant = ({ name, value }: (typeof subTypes)[number]): [unknown, Shape] => [
      name,
      makeShape(value as Class, options, others, { property: tagged, value: name }),
    ];
    content.variants = { property: tagged, shapes: new Map(subTypes.map(variant)) };
    // What matches no subclass must not go out whole.
    content.shape ??= makeShape(Unmatched, options, others);
  }
  return isKindOf(reflected, 'Map') ? { ...content, entries: content } : content;
}

/** Every shape that a value of this content may have. */
export const shapesIn = ({ shape, variants, union }: Content): Shape[] => [
  ...(union?.shapes() ?? []),
  ...(shape ? [shape] : []),
  ...(variants?.shapes.values() ?? []),
];

/** A shape and all those inside it, but for its own embedded resources, which are documents of their own. */
export function reachableFrom(root: Shape): Set<Shape> {
  const found = new Set([root]);
  for (const shape of found) {
    for (const field of shape.fields) {
      if (shape !== root || !field.embedded) shapesIn(field.content()).forEach((inner) => found.add(inner));
    }
  }
  return found;
}

/** The shapes that these properties hold, at any depth. */
export function shapesInside(fields: Field[]): Shape[] {
  const held = (field: Field): Shape[] => shapesIn(field.content());
  const found = new Set(fields.flatMap(held));
  for (const shape of found) for (const inner of shape.fields.flatMap(held)) found.add(inner);
  return [...found];
}
