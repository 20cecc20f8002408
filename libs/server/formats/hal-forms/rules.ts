import { fieldPattern, type FieldPattern } from '../../../schema/index.js';
import type { JsonSchema } from '../../../wire/index.js';
import { BoundedCache } from '../../exchange/bounded-cache.js';

/** Bounded, since a narrowing may make a pattern for each request. */
const patterns = new BoundedCache<Partial<FieldPattern>>(1000);

export function textRules({ pattern, minLength, maxLength }: JsonSchema): object {
  const { source, isOneUnitEach } =
    pattern === undefined ? {} : patterns.get(pattern, () => fieldPattern(pattern) ?? {});
  // A schema counts characters and a browser UTF-16 units, of which an emoji has two.
  return { minLength, maxLength: maxLength && maxLength * (isOneUnitEach ? 1 : 2), regex: source };
}

export function numberRules(schema: JsonSchema, isInteger: boolean): object {
  const { minimum, maximum, exclusiveMinimum: above, exclusiveMaximum: below, multipleOf } = schema;
  const bounds = (...values: (number | undefined)[]): number[] => values.filter((value) => value !== undefined);
  const lows = bounds(minimum, above !== undefined && isInteger ? Math.floor(above) + 1 : above);
  const highs = bounds(maximum, below !== undefined && isInteger ? Math.ceil(below) - 1 : below);
  const step = multipleOf ?? (isInteger ? 1 : undefined);
  // A browser counts steps from `min`, and a schema from zero.
  const onStep = (low: number): number => (step && Number.isInteger(step) ? Math.ceil(low / step) * step : low);
  return {
    min: lows.length > 0 ? onStep(Math.max(...lows)) : undefined,
    max: highs.length > 0 ? Math.min(...highs) : undefined,
    step,
  };
}
