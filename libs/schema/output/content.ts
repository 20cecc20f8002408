import type { Class } from '../class.js';
import { declaresAnything } from './declarations.js';
import {
  decoratedTypeOf,
  isKindOf,
  isShaped,
  nestedClassOf,
  reflectedTypeOf,
  typeDecoratorOf,
} from './declared-type.js';
import type { View } from './reader.js';
import type { Content, Conversion, Shape, Tag } from './shape.js';
import { concealsAnything } from './visibility.js';

export type ShapeMaker = (dto: Class, others: Class[], tag?: Tag) => Shape;

const CONVERSIONS = new Map<unknown, Conversion>([
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
  [Date, 'date'],
]);

/** Every class that `@Type` gives a property in one of the view's other classes, if it can hide something. */
function otherClassesAt({ others }: View, property: string, source?: object): Class[] {
  const named = others.flatMap((other) => decoratedTypeOf(other, property, source) ?? []);
  return [...new Set(named)].filter(isShaped).filter(concealsAnything);
}

/** What a property holds, as far as its declarations tell. */
export function contentOf(
  view: View,
  property: string,
  transformed: boolean,
  makeShape: ShapeMaker,
  source?: object,
): Content {
  const { dto, options } = view;
  const content: Content = { options, conversion: CONVERSIONS.get(decoratedTypeOf(dto, property, source)) };
  const others = otherClassesAt(view, property, source);
  const declared = nestedClassOf(dto, property, source);
  const discriminator = typeDecoratorOf(dto, property)?.options?.discriminator;

  // `@Transform(({ value }) => value.name) role: Role` asks nothing of Role.
  const nested = declared && (!transformed || declaresAnything(declared)) ? declared : others[0];
  if (nested && !content.conversion) content.shape = makeShape(nested, others);
  if (discriminator?.subTypes) {
    const { property: tagged, subTypes } = discriminator;
    const variant = ({ name, value }: (typeof subTypes)[number]): [unknown, Shape] => [
      name,
      makeShape(value as Class, others, { property: tagged, value: name }),
    ];
    content.variants = { property: tagged, shapes: new Map(subTypes.map(variant)) };
    // What matches no subclass must not go out whole.
    content.shape ??= makeShape(Unmatched, others);
  }
  return isKindOf(reflectedTypeOf(dto, property), 'Map') ? { ...content, entries: content } : content;
}

/** Stands in for the base class of a discriminator that names none. */
class Unmatched {}

/** Every shape that a value of this content may have. */
export const shapesIn = ({ shape, variants }: Content): Shape[] => [
  ...(shape ? [shape] : []),
  ...(variants?.shapes.values() ?? []),
];

/** A shape and all those inside it. Its embedded resources are part of it only where it is `nested` itself. */
export function reachableFrom(root: Shape, nested = false): Set<Shape> {
  const found = new Set([root]);
  for (const shape of found) {
    for (const field of shape.fields) {
      if (nested || shape !== root || !field.embedded) shapesIn(field.content()).forEach((inner) => found.add(inner));
    }
  }
  return found;
}
