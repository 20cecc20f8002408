export type { JsonSchema } from '../wire/index.js';
