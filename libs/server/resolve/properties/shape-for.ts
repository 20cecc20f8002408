import { types } from 'node:util';
import { classOf, isBson, isWrapper, lineageOf, type Content, type Shape } from '../../../schema/index.js';

/** An array, a Set, or an ORM's own collection where a class is declared for the items. */
export function isList(value: object, { shape }: Content): value is Iterable<unknown> {
  if (Array.isArray(value) || types.isSet(value)) return true;
  if (!shape || !(Symbol.iterator in value) || value instanceof shape.dto) return false;
  return !types.isMap(value) && !ArrayBuffer.isView(value) && !types.isBoxedPrimitive(value);
}

/** Has properties to select from. MongoDB's ObjectId stands where a reference was not populated. */
function isRecord(value: object, content: Content): boolean {
  if (isList(value, content) || types.isMap(value) || types.isDate(value)) return false;
  if (ArrayBuffer.isView(value) || types.isBoxedPrimitive(value)) return false;
  return !isBson(value) && !isWrapper(value);
}

/** The subclass that a discriminator picks: by the object's class, else by its property. */
export function variantOf(variants: NonNullable<Content['variants']>, value: object): Shape | undefined {
  const named = variants.shapes.get((value as Record<string, unknown>)[variants.property]);
  const owner = classOf(value);
  for (const ancestor of owner ? lineageOf(owner) : []) {
    // One class may serve under several names.
    if (named?.dto === ancestor) return named;
    for (const shape of variants.shapes.values()) if (shape.dto === ancestor) return shape;
  }
  return named;
}

/** The declared shape that an object is written in, if it has one. */
export function shapeFor(content: Content, value: object): Shape | undefined {
  if (!content.shape || content.entries || !isRecord(value, content)) return undefined;
  return (content.variants && variantOf(content.variants, value)) ?? content.shape;
}
