import { Validator } from '@cfworker/json-schema';
import { lenient, violationsFrom, type JsonSchema, type Violation } from '../wire/index.js';
import { asJson } from './json.js';

/** Why a value, as JSON would carry it, breaks a self-contained schema. A file counts as a string. */
export function violationsOf(schema: JsonSchema, value: unknown): Violation[] {
  const draft = /draft-0([467])/.exec(schema.$schema ?? '')?.[1];
  const validator = new Validator(lenient(schema), draft ? (draft === '4' ? '4' : '7') : '2020-12', false);
  return violationsFrom(validator.validate(asJson(value)).errors);
}
