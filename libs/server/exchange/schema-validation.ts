import { Validator, type Schema } from '@cfworker/json-schema';
import { violationsFrom, type JsonSchema, type Violation } from '../../wire/index.js';

/** An interpreting validator: a narrowing is new for each request, and compiling it would cost more than it saves. */
export function validatorOf(schema: JsonSchema): (value: unknown) => Violation[] {
  // The validator writes on its schema.
  const validator = new Validator(JSON.parse(JSON.stringify(schema)) as Schema, '2020-12', false);
  return (value) => violationsFrom(validator.validate(withWellFormedNames(value)).errors);
}

/** The validator throws on `undefined`, and on a name that it cannot put into a URI. */
function withWellFormedNames(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (Array.isArray(value)) return value.map(withWellFormedNames);
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return Object.fromEntries(members.map(([name, member]) => [name.toWellFormed(), withWellFormedNames(member)]));
}
