import { types } from 'node:util';
import type { Conversion } from '../../../schema/index.js';

const CONVERTERS: Record<Conversion, (value: unknown) => unknown> = {
  string: String,
  number: Number,
  boolean: Boolean,
  date: (value) => (types.isDate(value) ? value : new Date(value as string)),
};

/** Converts as `@Type(() => Number)` and its kin do. What cannot be converted is null, like NaN. */
export function convert(value: unknown, conversion: Conversion): unknown {
  try {
    return CONVERTERS[conversion](value);
  } catch {
    return null;
  }
}

/** The JSON value of anything but an object; undefined where it has none. */
export function plainScalar(value: unknown): unknown {
  switch (typeof value) {
    case 'number':
      // Adding zero turns -0 into 0.
      return Number.isFinite(value) ? value + 0 : null;
    case 'bigint':
      return value.toString();
    case 'function':
    case 'symbol':
      return undefined;
    default:
      return value;
  }
}

export const plainDate = (date: Date): string | null => (Number.isNaN(date.getTime()) ? null : date.toISOString());
