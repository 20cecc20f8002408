export type { Converters } from '../rules/index.js';
export { faultsBehind } from './faults-behind.js';
export { faultsOf } from './faults.js';
export type { Fault, ValidationOptions } from './input-field.js';
export { hasRules, inputFields } from './input-fields.js';
export { inputSchema, openSchema } from './input-schema.js';
export { inputWarnings } from './warnings.js';
export { asConverted } from './wire-value.js';
