import { unboundedViolationsOf } from '../../client/internal.js';
import type { JsonSchema } from '../../wire/index.js';

/** Skips the client's own time limit. That swaps the global `RegExp`, and the budget may stop it before it swaps back. */
export const fits = (schema: JsonSchema, value: unknown): boolean =>
  unboundedViolationsOf(schema, value, (json) => JSON.parse(JSON.stringify(json)) as typeof json).length === 0;
