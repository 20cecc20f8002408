export { JSONSchema } from './annotations.js';
export { classOf, descendsFrom, lineageOf, type Class } from './class.js';
export {
  acceptsNoValue,
  acceptsNull,
  composed,
  fieldPattern,
  type FieldPattern,
  inlined,
  intersect,
  isOpen,
  mapRefs,
  schemaAt,
} from './compose/index.js';
export { factsOf, recordFact, type Facts } from './facts.js';
export {
  asConverted,
  ClassWalk,
  copyOf,
  faultsBehind,
  faultsOf,
  firstErrors,
  hasRules,
  inputFields,
  inputSchema,
  inputWarnings,
  IS_REQUIRED,
  openSchema,
  requiredFault,
  type Converters,
  type Fault,
  type ValidationOptions,
} from './input/index.js';
export {
  declaresAnything,
  documentSchema,
  ENVELOPE_PROPERTIES,
  hasExcludedPrefix,
  holdsDates,
  instanceFieldsOf,
  outputSchema,
  ownShapeOf,
  shapeFindings,
  shapeOf,
  shapesIn,
  shapesInside,
  type Content,
  type Conversion,
  type Field,
  type SerializationOptions,
  type Shape,
  valueFormOf,
} from './output/index.js';
export {
  hasOwnText,
  isBson,
  isUnloaded,
  isWrapper,
  mayBeUnloaded,
  onConcealed,
  refresh,
  scalarOf,
  unwrapped,
} from './records/index.js';
export { onlySent, PatchPlace, ResourceMembers, withoutDroppedDefaults, type Doubt } from './patch/index.js';
export { schemaOf, type SchemaOfOptions } from './schema-of.js';
export { SchemaWalk } from './schema-walk.js';
export {
  acceptsNothing,
  classInputSchema,
  declarationOf,
  hasSchemaTypes,
  parseAs,
  firstStageOf,
  fromWire,
  inputPlaceOf,
  reshapesDefaults,
  isStandardSchema,
  needsMembers,
  parse,
  ruleOfIssue,
  SchemaType,
  standardInputSchema,
  standardProblemsOf,
  standardSchemaOf,
  stepsOf,
  type Issue,
  type StandardSchema,
  type TextReader,
} from './standard/index.js';
export { syntaxOf } from './source/index.js';
export { readStated } from './stated.js';
// Not through versions/index.ts, which would make every server load what only the commands use.
export { driftFrom, type Drift } from './versions/drift.js';
export { GENERATION, generationOf } from './versions/generation.js';
export { inputReadability, outputReadability } from './versions/readability.js';
export { readFrozenVersions } from './versions/read-frozen.js';
