import type { Field, Shape } from '../../schema/index.js';

function shapesIn(field: Field): Shape[] {
  const content = field.content();
  const { shape, variants } = content.entries ?? content;
  return [...(shape ? [shape] : []), ...(variants?.shapes.values() ?? [])];
}

/** The classes that these properties hold, at any depth. */
export function shapesInside(fields: Field[]): Shape[] {
  const found = new Set(fields.flatMap(shapesIn));
  for (const shape of found) for (const inner of shape.fields.flatMap(shapesIn)) found.add(inner);
  return [...found];
}
