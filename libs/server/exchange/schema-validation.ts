import { Validator, type Schema } from '@cfworker/json-schema';
import { violationsFrom, type JsonSchema, type Violation } from '../../wire/index.js';

/** Past this many values only the first faults are sought: the validator overflows the stack on a long list of them. */
const MAX_VALUES_FOR_ALL_FAULTS = 5000;

/** An interpreting validator: a narrowing is new for each request, and compiling it would cost more than it saves. */
export function validatorOf(schema: JsonSchema): (value: unknown) => Violation[] {
  // The validator writes on its schema.
  const create = (stopsEarly: boolean): Validator =>
    new Validator(JSON.parse(JSON.stringify(schema)) as Schema, '2020-12', stopsEarly);
  const thorough = create(false);
  return (value) => {
    const tally = { values: 0 };
    const copy = withWellFormedNames(value, tally);
    return violationsFrom((tally.values > MAX_VALUES_FOR_ALL_FAULTS ? create(true) : thorough).validate(copy).errors);
  };
}

/** The validator throws on `undefined`, and on a name that it cannot put into a URI. */
function withWellFormedNames(value: unknown, tally: { values: number }): unknown {
  tally.values++;
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (Array.isArray(value)) return value.map((item) => withWellFormedNames(item, tally));
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return Object.fromEntries(members.map(([name, member]) => [name.toWellFormed(), withWellFormedNames(member, tally)]));
}
