import { MissingRefError, type ValidateFunction } from 'ajv';
import type { Ajv2020 } from 'ajv/dist/2020.js';
import type { JsonSchema } from '../../wire/index.js';
import type { Budget } from '../time-limit.js';

/** As Ajv's `compileAsync`, whose work lies between promises, where no time limit can reach it. */
export async function compileWithin(
  budget: Budget,
  ajv: Ajv2020,
  schema: JsonSchema,
  load: (url: string) => Promise<JsonSchema>,
): Promise<ValidateFunction> {
  for (;;) {
    try {
      return budget.step(() => ajv.compile(schema));
    } catch (error) {
      if (!(error instanceof MissingRefError) || ajv.refs[error.missingSchema]) throw error;
      budget.throwIfSpent();
      const missing = await load(error.missingSchema);
      budget.step(() => ajv.addSchema(missing, error.missingSchema));
    }
  }
}
