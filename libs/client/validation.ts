import { Validator } from '@cfworker/json-schema';
import { lenient, violationsFrom, type JsonSchema, type Violation } from '../wire/index.js';
import { beforeDeadline, type Watch } from './deadline.js';
import { asJson } from './json.js';
import type { RequestOptions } from './transport.js';

/** Why JSON breaks a self-contained schema. It is for the caller to stop this, by `watch` or from outside. */
export function unboundedViolationsOf(schema: JsonSchema, json: unknown, watch: Watch): Violation[] {
  const draft = /draft-0([467])/.exec(schema.$schema ?? '')?.[1];
  const rules = lenient(watch(schema));
  // The validator's expression for this format takes exponential time. It is left only below `not` or `if`.
  if (JSON.stringify(rules).includes('"format":"url"')) throw new RangeError('The format url cannot be checked.');
  const validator = new Validator(watch(rules), draft ? (draft === '4' ? '4' : '7') : '2020-12', false);
  return violationsFrom(validator.validate(watch(json)).errors.map(watch));
}

/**
 * Why a value, as JSON would carry it, breaks a self-contained schema. A file counts as a string.
 * Past the limits it gives nothing, since half a check may be wrong, and tells `onUnchecked`.
 */
export function violationsOf(schema: JsonSchema, value: unknown, options?: RequestOptions): Violation[] {
  try {
    const json = asJson(value);
    return beforeDeadline((watch) => unboundedViolationsOf(schema, json, watch));
  } catch (error) {
    // A full stack is an InternalError in Firefox.
    if (!/Range|Internal/.test((error as Error).name)) throw error;
    options?.onUnchecked?.((error as Error).message);
    return [];
  }
}
