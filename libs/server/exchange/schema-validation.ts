import type { OutputUnit, Schema, Validator } from '@cfworker/json-schema';
import { cfworker } from '../../on-demand/index.cjs';
import { violationsFrom, type JsonSchema, type Violation } from '../../wire/index.js';
import { firstOf } from './problem.js';
import { asUniqueItems, settleUniqueItems } from './unique-items.js';

/** Past this many values, a validator that seeks the first faults stops at them. */
const MAX_VALUES_FOR_ALL_FAULTS = 5000;
/** Below this many values, comparing each item with every other is quick. */
const FEW_VALUES = 500;
/** The validator reports a fault once for each keyword above it, and for each alternative. */
const UNITS_PER_FAULT = 20;

export const TOO_MANY_FAULTS: Violation = {
  pointer: '#',
  rule: 'schema',
  detail: 'the body has too many errors to list',
};

/** Undefined where the validator overflows the stack, as it does on a long list of errors. */
function unitsOf(validator: Validator, value: unknown): OutputUnit[] | undefined {
  try {
    return validator.validate(value).errors.map(asUniqueItems);
  } catch (error) {
    if ((error as Error).name === 'RangeError') return undefined;
    throw error;
  }
}

/** An interpreting validator: a narrowing is new for each request, and compiling it would cost more than it saves. */
export function validatorOf(
  schema: JsonSchema,
  seeks: 'first faults' | 'all faults' = 'first faults',
): (value: unknown, wanted?: number) => Violation[] {
  function create(stopsEarly: boolean, onlyFor?: unknown): Validator {
    // The validator writes on its schema.
    const own = JSON.parse(JSON.stringify(schema)) as Schema;
    if (onlyFor) settleUniqueItems(own, onlyFor);
    const { Validator } = cfworker();
    return new Validator(own, '2020-12', stopsEarly);
  }
  const forFewValues = create(false);
  return (value, wanted = Infinity) => {
    const tally = { values: 0 };
    const copy = withWellFormedNames(value, tally);
    const all =
      seeks === 'all faults' || tally.values <= MAX_VALUES_FOR_ALL_FAULTS
        ? unitsOf(tally.values < FEW_VALUES ? forFewValues : create(false, copy), copy)
        : undefined;
    const units = all ?? (seeks === 'first faults' && unitsOf(create(true, copy), copy));
    if (!units) return [TOO_MANY_FAULTS];
    const first = firstOf(units, wanted * UNITS_PER_FAULT, ({ instanceLocation }) => instanceLocation.length);
    const violations = violationsFrom(first);
    // Cut short, the list may hold nothing but the keywords above a fault.
    return violations.length === 0 && first.length < units.length ? [TOO_MANY_FAULTS] : violations;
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
