export { lineageOf, type Class } from './class.js';
export { designTypeOf, factsOf, recordFact, type Facts } from './facts.js';
