export { shapesIn, shapesInside } from './content.js';
export { declaresAnything, instanceFieldsOf } from './declarations.js';
export { holdsDates } from './declared-type.js';
export { shapeFindings } from './findings.js';
export { documentSchema, ENVELOPE_PROPERTIES, outputSchema } from './output-schema.js';
export { ownShapeOf, shapeOf } from './shape-of.js';
export type { Content, Conversion, Field, SerializationOptions, Shape } from './shape.js';
export { valueFormOf } from './value-form.js';
export { hasExcludedPrefix } from './visibility.js';
