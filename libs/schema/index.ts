export { JSONSchema } from './annotations.js';
export { lineageOf, type Class } from './class.js';
export { composed, inlined, intersect } from './compose/index.js';
export { mapRefs, targetOf } from './compose/refs.js';
export { factsOf, recordFact, type Facts } from './facts.js';
export {
  asConverted,
  faultsBehind,
  faultsOf,
  hasRules,
  inputFields,
  inputSchema,
  inputWarnings,
  openSchema,
  type Converters,
  type Fault,
  type ValidationOptions,
} from './input/index.js';
export {
  documentSchema,
  ENVELOPE_PROPERTIES,
  memoized,
  once,
  outputSchema,
  shapeFindings,
  shapeOf,
  type Field,
  type SerializationOptions,
  type Shape,
} from './output/index.js';
export { schemaOf, type SchemaOfOptions } from './schema-of.js';
export { contradictions, readFrozenVersions } from './versions/index.js';
