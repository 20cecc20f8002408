export type { Converters } from './converters.js';
export { isRule, labelOf, needsDate, passes, rulesOf, run, subjectsOf, type PropertyRules, type Rule } from './rule.js';
export { rulesSchema } from './rules-schema.js';
