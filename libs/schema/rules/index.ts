export type { Converters } from './converters.js';
export { labelOf, passes, rulesOf, run, subjectsOf, type PropertyRules, type Rule } from './rule.js';
export { rulesSchema } from './rules-schema.js';
