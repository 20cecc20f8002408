import { unboundedViolationsOf } from '../../client/internal.js';
import type { JsonSchema } from '../../wire/index.js';

/** Without the client's own limits: it runs within a step of the budget, which would stop them from cleaning up. */
export const fits = (schema: JsonSchema, value: unknown): boolean =>
  unboundedViolationsOf(schema, value, (json) => JSON.parse(JSON.stringify(json)) as typeof json).length === 0;
