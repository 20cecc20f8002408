export { reshapesDefaults } from './reshaping.js';
export { firstStageOf } from './zod.js';
export { inputPlaceOf } from './classes.js';
export { fromWire, parse, parseAs, type TextReader } from './from-wire.js';
export { classInputSchema, needsMembers, standardInputSchema } from './input.js';
export { standardProblemsOf } from './problems.js';
export { declarationOf, hasSchemaTypes, SchemaType, standardSchemaOf } from './schema-type.js';
export { acceptsNothing, isStandardSchema, stepsOf, type Issue, type StandardSchema } from './standard-schema.js';
export { ruleOfIssue } from './issue-rule.js';
