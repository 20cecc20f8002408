import type { ValidationError, ValidatorOptions } from 'class-validator';
import { ValidationExecutor } from 'class-validator/cjs/validation/ValidationExecutor.js';
import { subjectFor } from './indexed-array.js';

/** class-validator has no option to stop after so many errors, so its executor is taught to. */
class StoppingExecutor extends ValidationExecutor {
  constructor(
    options: ValidatorOptions | undefined,
    private wanted: number,
  ) {
    super(undefined, options);
  }

  protected override whitelist(object: object, rules: unknown, errors: ValidationError[]): void {
    const forbidden: ValidationError[] = [];
    super.whitelist(object, rules, forbidden);
    for (const error of forbidden) if (this.wanted-- > 0) errors.push(error);
  }

  protected override performValidations(...given: Parameters<ValidationExecutor['performValidations']>): void {
    if (this.wanted <= 0) return;
    super.performValidations(...given);
    const errors = given[5];
    const broken = Object.keys(errors.at(-1)?.constraints ?? {}).length;
    // A missing member is told as one error.
    this.wanted -= given[1] === undefined ? Math.min(broken, 1) : broken;
  }

  protected override customValidations(...given: Parameters<ValidationExecutor['customValidations']>): void {
    const [object, value, rules, error] = given;
    for (const rule of rules) super.customValidations(object, subjectFor(rule, value), [rule], error);
  }
}

/** What class-validator's `validate` gives, but nothing more is checked once `wanted` rules are broken. */
export async function firstErrors(
  object: object,
  options: ValidatorOptions | undefined,
  wanted: number,
): Promise<ValidationError[]> {
  const executor = new StoppingExecutor(options, wanted);
  const errors: ValidationError[] = [];
  executor.execute(object, undefined, errors);
  await Promise.all(executor.awaitingPromises);
  return executor.stripEmptyErrors(errors);
}
