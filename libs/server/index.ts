export type { JsonSchema } from '../wire/index.js';
export { schemaOf, type SchemaOfOptions } from '../schema/schema-of.js';
