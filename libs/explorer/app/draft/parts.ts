import type { Shape } from '../shape.js';
import { rounded } from '../values.js';

/** Whether a place has fields of its own, and is not just any JSON. */
export const hasFields = (shape: Shape): boolean =>
  shape.kind === 'object' && (shape.names.length > 0 || shape.schema.additionalProperties === false);

export const takesFiles = (shape: Shape): boolean => shape.isFile || (shape.kind === 'array' && shape.item().isFile);

export const hasRows = (shape: Shape): boolean => shape.kind === 'array' && !takesFiles(shape);

export const fieldNames = (shape: Shape): string[] =>
  shape.names.filter((name) => shape.property(name).schema.readOnly !== true);

export const takesNull = (shape: Shape): boolean => shape.nullable || (shape.kind === 'unknown' && !shape.choices);

/** A choice within a choice is offered as one. */
export const variantsOf = (shape: Shape): Shape[] =>
  shape.variants.flatMap((variant) => (variant.kind === 'variants' ? variantsOf(variant) : variant));

export const variantFor = (shape: Shape, value: unknown): Shape | undefined =>
  shape.variants.length
    ? (shape.variantFor(rounded(value)) ?? shape.variants.map((each) => variantFor(each, value)).find(Boolean))
    : undefined;

/** Tells a variant from the others, also in a newer link whose schema offers fewer. */
export const variantName = (variant: Shape): string =>
  JSON.stringify([
    variant.schema.title,
    variant.kind,
    variant.kind === 'array' && variant.item().kind,
    variant.names.map((name) => [
      name,
      variant.isTaggedBy(name) ? variant.property(name).choices![0].value : variant.property(name).kind,
    ]),
  ]);
