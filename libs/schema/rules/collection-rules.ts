import type { JsonSchema } from '../../wire/index.js';
import { NEVER } from '../compose/index.js';
import { notAmong, scalarsIn } from './common-rules.js';
import { exact, type RuleTable } from './row.js';

const count = (keyword: string, limit: number): JsonSchema =>
  Number.isFinite(limit) ? { type: 'array', [keyword]: Math.max(0, Math.trunc(limit)) } : { type: 'array' };

export const collectionRules: RuleTable = {
  IsArray: exact({ type: 'array' }),
  ArrayNotEmpty: exact({ type: 'array', minItems: 1 }),
  ArrayMinSize: { schema: ([limit]: [number]) => count('minItems', Math.ceil(limit)) },
  ArrayMaxSize: { schema: ([limit]: [number]) => count('maxItems', limit) },
  ArrayContains: {
    schema: ([values]: [unknown[]]) => {
      if (scalarsIn(values).length < values.length) return NEVER;
      const parts = values.map((value) => ({ contains: { const: value } }));
      return { type: 'array', ...(parts.length > 1 ? { allOf: parts } : parts[0]) };
    },
  },
  ArrayNotContains: { schema: ([values]: [unknown[]]) => ({ type: 'array', items: notAmong(values) }) },
  ArrayUnique: {
    schema: () => ({ type: 'array', uniqueItems: true }),
    unsaid: 'that the items have distinct keys',
    only: { with: 'a selector', test: (_, passes) => !passes([{}, {}]) },
    aside: 'The server compares objects and dates by identity, so only scalars have to be unique.',
  },
  IsObject: exact({ type: 'object' }),
  IsNotEmptyObject: {
    schema: (_, passes) =>
      passes({ member: null })
        ? { type: 'object', minProperties: 1 }
        : { type: 'object', not: { type: 'object', additionalProperties: { type: 'null' } } },
  },
  IsInstance: {
    schema: (_, passes) => {
      if (passes({})) return { anyOf: [{ type: 'object' }, { type: 'array' }] };
      return passes([]) ? { type: 'array' } : NEVER;
    },
    aside: 'Nothing passes for a class of your own unless `@Type` makes the instance.',
  },
};
