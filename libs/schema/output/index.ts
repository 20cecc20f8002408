export { declaresAnything } from './declarations.js';
export { shapeFindings } from './findings.js';
export { classOf, memoized, once } from './memo.js';
export { documentSchema, ENVELOPE_PROPERTIES, outputSchema } from './output-schema.js';
export { ownShapeOf, shapeOf } from './shape-of.js';
export type { Content, Conversion, Field, SerializationOptions, Shape } from './shape.js';
export { hasExcludedPrefix } from './visibility.js';
