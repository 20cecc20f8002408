import type { JsonSchema } from '../../wire/index.js';
import { isNever, meet } from '../compose/index.js';
import { isRule } from '../rules/index.js';
import type { PropertyStage } from './journey.js';

const COMPOSITE: JsonSchema = { anyOf: [{ type: 'object' }, { type: 'array' }] };

const hasArrayUnique = ({ rules }: PropertyStage): boolean =>
  Boolean(rules?.rules.some((rule) => isRule(rule, 'ArrayUnique')));

/** `@ArrayUnique` compares by identity, so equal objects and equal dates pass it, which `uniqueItems` would refuse. */
export function uniqueByIdentity(list: JsonSchema, steps: PropertyStage[]): JsonSchema {
  if (!list.uniqueItems || !steps.some(hasArrayUnique)) return list;
  const { uniqueItems, ...rest } = list;
  const { items = {} } = list;
  if (steps.some(({ rules, target }) => rules?.nested || target.type === Date || target.type === Buffer)) return rest;
  if (isNever(meet(items, COMPOSITE))) return list;
  return items.type ? rest : meet(rest, { if: { contains: COMPOSITE }, else: { uniqueItems } });
}
