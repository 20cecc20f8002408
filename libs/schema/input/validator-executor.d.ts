declare module 'class-validator/cjs/validation/ValidationExecutor.js' {
  type Errors = import('class-validator').ValidationError[];
  type Metadata = import('class-validator/types/metadata/ValidationMetadata.js').ValidationMetadata;

  export class ValidationExecutor {
    constructor(validator: undefined, options: object | undefined);
    awaitingPromises: Promise<unknown>[];
    execute(object: object, schema: undefined, errors: Errors): void;
    stripEmptyErrors(errors: Errors): Errors;
    /** Adds an error for each member that is forbidden. */
    protected whitelist(object: object, rules: unknown, errors: Errors): void;
    /** Adds one error, perhaps an empty one, for a property or an item, and validates what is nested in it. */
    protected performValidations(
      object: object,
      value: unknown,
      name: string,
      defined: Metadata[],
      rules: Metadata[],
      errors: Errors,
    ): void;
    protected customValidations(object: object, value: unknown, rules: Metadata[], error: Errors[0]): void;
  }
}
