import { types } from 'node:util';
import { lineageOf } from '../../../schema/index.js';
import { classOf, type Content, type Shape } from '../../../schema/output/index.js';

/** Holds values, not properties. MongoDB's ObjectId stands where a reference was not populated. */
function isRecord(value: object): boolean {
  if (Array.isArray(value) || types.isSet(value) || types.isMap(value) || types.isDate(value)) return false;
  if (ArrayBuffer.isView(value) || types.isBoxedPrimitive(value)) return false;
  return !(classOf(value) && '_bsontype' in value);
}

/** The subclass that a discriminator picks: by the object's class, else by its property. */
function variantOf(variants: NonNullable<Content['variants']>, value: object): Shape | undefined {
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
  if (!content.shape || content.entries || !isRecord(value)) return undefined;
  return (content.variants && variantOf(content.variants, value)) ?? content.shape;
}
