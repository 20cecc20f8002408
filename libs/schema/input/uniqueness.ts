import type { JsonSchema } from '../../wire/index.js';
import { isNever, meet } from '../compose/index.js';
import type { Step } from './journey.js';

const COMPOSITE: JsonSchema = { anyOf: [{ type: 'object' }, { type: 'array' }] };

const hasArrayUnique = ({ rules }: Step): boolean =>
  Boolean(rules?.rules.some(({ builtIn }) => builtIn?.decorator === 'ArrayUnique'));

/** `@ArrayUnique` compares by identity, so equal objects and equal dates pass it, which `uniqueItems` would refuse. */
export function uniqueByIdentity(list: JsonSchema, steps: Step[]): JsonSchema {
  if (!list.uniqueItems || !steps.some(hasArrayUnique)) return list;
  const { uniqueItems, ...rest } = list;
  const { items = {} } = list;
  if (steps.some(({ rules, target }) => rules?.nested || target.type === Date || target.type === Buffer)) return rest;
  if (isNever(meet(items, COMPOSITE))) return list;
  return items.type ? rest : meet(rest, { if: { contains: COMPOSITE }, else: { uniqueItems } });
}
