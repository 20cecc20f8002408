import type { ValidationOptions } from './input-field.js';

export const forbids = ({ whitelist, forbidNonWhitelisted }: ValidationOptions): boolean =>
  Boolean(whitelist && forbidNonWhitelisted);

const NEST_OPTIONS = new Set([
  ...['transform', 'transformOptions', 'forbidUnknownValues', 'disableErrorMessages', 'errorHttpStatusCode'],
  ...['expectedType', 'exceptionFactory', 'validatorPackage', 'transformerPackage', 'validateCustomDecorators'],
  ...['errorFormat', 'maxErrorMessagesLength'],
]);

/** What a pipe passes on: the instance, the instance serialised again, or the value that it was given. */
export function handsOn(options: ValidationOptions): 'instance' | 'serialised' | 'original' {
  if (options.transform) return 'instance';
  return Object.keys(options).some((option) => !NEST_OPTIONS.has(option)) ? 'serialised' : 'original';
}
