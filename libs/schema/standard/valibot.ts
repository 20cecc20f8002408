import { annotationsIn, NEVER } from '../compose/index.js';
import { BIGINT, DATE, dropTextRules, OPAQUE, type Marked, type Tidying } from './marks.js';
import type { Side } from './standard-schema.js';

/** A schema, or an action in its pipe. */
interface Node {
  kind: 'schema' | 'validation' | 'transformation' | 'metadata';
  type: string;
  pipe?: Node[];
  requirement?: unknown;
  fallback?: unknown;
}

const TYPES: Record<string, Marked | undefined> = { date: DATE, bigint: BIGINT, undefined: NEVER, void: NEVER };
const OPAQUE_TYPES = ['custom', 'instance', 'map', 'set', 'function', 'symbol'];
const IDLE = ['brand', 'flavor', 'readonly'];
const TIDYINGS: Record<string, Tidying | undefined> = {
  trim: 'trim',
  trim_start: 'trim',
  trim_end: 'trim',
  to_lower_case: 'toLowerCase',
  to_upper_case: 'toUpperCase',
  normalize: 'normalize',
};

const stepsOf = (node: Node): Node[] => node.pipe?.flatMap(stepsOf) ?? [node];
const isChange = ({ kind, type }: Node): boolean => kind === 'transformation' && !IDLE.includes(type);

function markedOutput(steps: Node[], schema: Marked): Marked {
  const last = steps.slice(steps.findLastIndex(({ kind }) => kind === 'schema'));
  const changes = last.filter(isChange);
  // The converter takes a transform to keep its type.
  if (OPAQUE_TYPES.includes(last[0].type) || changes.some(({ type }) => !TIDYINGS[type]))
    return { ...annotationsIn(schema), ...OPAQUE };
  if (last.slice(0, last.findLastIndex(isChange) + 1).some(({ kind }) => kind === 'validation')) dropTextRules(schema);
  return schema;
}

function markedInput(node: Node, steps: Node[], schema: Marked): Marked {
  const $tidied = steps.filter(isChange).flatMap(({ type }) => TIDYINGS[type] ?? []);
  return { ...schema, ...($tidied.length > 0 && { $tidied }), ...('fallback' in node && { $rewritten: true }) };
}

export const valibotOptions = (side: Side, regExps: Map<string, RegExp>): object => ({
  errorMode: 'ignore',
  overrideSchema({ valibotSchema: node, jsonSchema }: { valibotSchema: Node; jsonSchema: Marked }): Marked {
    const schema = { ...jsonSchema, ...(!node.pipe && TYPES[node.type]) };
    if (node.type === 'loose_object') schema.additionalProperties = {};
    const steps = stepsOf(node);
    return side === 'output' ? markedOutput(steps, schema) : markedInput(node, steps, schema);
  },
  overrideAction({ valibotAction: { requirement } }: { valibotAction: Node }): void {
    if (requirement instanceof RegExp && requirement.flags) regExps.set(requirement.source, requirement);
  },
});
