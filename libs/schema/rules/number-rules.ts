import type { JsonSchema } from '../../wire/index.js';
import { NEVER } from '../compose/index.js';
import { exact, type RuleTable } from './row.js';

const bound = (keyword: string, limit: unknown): JsonSchema => {
  if (typeof limit !== 'number' || Number.isNaN(limit)) return NEVER;
  return Number.isFinite(limit) ? { type: 'number', [keyword]: limit } : { type: 'number' };
};

export const numberRules: RuleTable = {
  IsInt: exact({ type: 'integer' }),
  IsNumber: {
    schema: ([options]: [{ maxDecimalPlaces?: number }?]) => ({
      type: options?.maxDecimalPlaces === 0 ? 'integer' : 'number',
    }),
    // Validators divide in floating point, so `multipleOf: 0.01` would refuse 19.99.
    unsaid: 'the number of decimal places',
    only: {
      with: '`maxDecimalPlaces` above 0',
      test: ([options]: [{ maxDecimalPlaces?: number }?]) => (options?.maxDecimalPlaces ?? 0) > 0,
    },
  },
  Min: { schema: ([limit]: [unknown]) => bound('minimum', limit) },
  Max: { schema: ([limit]: [unknown]) => bound('maximum', limit) },
  IsPositive: exact({ type: 'number', exclusiveMinimum: 0 }),
  IsNegative: exact({ type: 'number', exclusiveMaximum: 0 }),
  IsDivisibleBy: {
    schema: ([divisor]: [number]) => {
      const multipleOf = Math.abs(Math.trunc(divisor));
      return multipleOf > 0 ? { type: 'integer', multipleOf } : NEVER;
    },
    aside: 'The server drops the fraction of the divisor, and so does the schema.',
  },
};
