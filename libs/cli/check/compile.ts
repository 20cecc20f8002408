import { MissingRefError, type ValidateFunction } from 'ajv';
import type { JsonSchema } from '../../wire/index.js';
import { OutOfTime, type Budget } from '../time-limit.js';
import type { Ajv2020 } from 'ajv/dist/2020.js';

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
      if (budget.isSpent) throw new OutOfTime('takes too long');
      const missing = await load(error.missingSchema);
      budget.step(() => ajv.addSchema(missing, error.missingSchema));
    }
  }
}
