import { Validator } from '@cfworker/json-schema';
import { lenient, violationsFrom, type JsonSchema, type Violation } from '../wire/index.js';
import { beforeDeadline, type Watch } from './deadline.js';
import type { RequestOptions } from './transport.js';

/** Why JSON breaks a self-contained schema. It is for the caller to stop this, by `watch` or from outside. */
export function unboundedViolationsOf(schema: JsonSchema, json: unknown, watch: Watch): Violation[] {
  const draft = /draft-0([467])/.exec(schema.$schema ?? '')?.[1];
  const rules = lenient(watch(schema));
  // The validator's expression for this format takes exponential time. It is left only below `not` or `if`.
  if (/"format":"url"/.test(JSON.stringify(rules))) throw new RangeError('A format takes too long.');
  const validator = new Validator(watch(rules), draft ? (draft === '4' ? '4' : '7') : '2020-12', false);
  return violationsFrom(validator.validate(watch(json)).errors.map(watch));
}

/** The same within limits. Past them it gives nothing, since half a check may be wrong, and tells `onUnchecked`. */
export function violationsOf(schema: JsonSchema, json: unknown, options?: RequestOptions): Violation[] {
  try {
    return beforeDeadline((watch) => unboundedViolationsOf(schema, json, watch));
  } catch (error) {
    // A full stack is an InternalError in Firefox.
    if (!/Range|Internal/.test((error as Error).name)) throw error;
    options?.onUnchecked?.((error as Error).message);
    return [];
  }
}
