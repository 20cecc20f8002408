import { annotationsIn, NEVER } from '../compose/index.js';
import { namesIn } from '../notes.js';
import type { TextMethod } from '../source/index.js';
import { BIGINT, DATE, dropTextRules, OPAQUE, TEXT_RULES, type Marked } from './marks.js';
import type { Side } from './standard-schema.js';

/** A schema, or an action in its pipe. */
interface Node {
  kind: 'schema' | 'validation' | 'transformation' | 'metadata';
  type: string;
  requirement?: unknown;
  message?: unknown;
  enum?: object;
  pipe?: Node[];
  wrapped?: Node;
  entries?: Record<string, Node>;
  metadata?: Marked;
}

/** The converter goes through a pipe, and hands each action the schema so far. */
interface SoFar extends Marked {
  /** A change has followed a rule, so that any later rule is about another value than that one. */
  $changed?: true;
}

const TYPES: Record<string, Marked | undefined> = {
  date: DATE,
  bigint: BIGINT,
  undefined: NEVER,
  void: NEVER,
  loose_object: { additionalProperties: {} },
};
const OPAQUE_TYPES = ['custom', 'instance', 'map', 'set', 'function', 'symbol'];
const CHANGING_NOTHING = ['brand', 'flavor', 'readonly', 'sort_items'];
const KEEPING_THE_TYPE = ['filter_items', 'to_min_value', 'to_max_value'];
const TIDYINGS: Record<string, TextMethod | undefined> = {
  trim: 'trim',
  trim_start: 'trimStart',
  trim_end: 'trimEnd',
  to_lower_case: 'toLowerCase',
  to_upper_case: 'toUpperCase',
  normalize: 'normalize',
};

const isChange = ({ kind, type }: Node): boolean => kind === 'transformation' && !CHANGING_NOTHING.includes(type);

const isWriteOnly = ({ metadata, pipe = [], wrapped }: Node): boolean =>
  metadata?.writeOnly === true || [...pipe, wrapped ?? []].flat().some(isWriteOnly);

/** A pipe's output has nothing of what was said before its last schema. */
function withWriteOnly({ entries = {} }: Node, { properties }: Marked): Marked {
  const hidden = Object.keys(entries).filter((name) => isWriteOnly(entries[name]));
  return hidden.length > 0
    ? { properties: { ...properties, ...Object.fromEntries(hidden.map((name) => [name, { writeOnly: true }])) } }
    : {};
}

function afterOnOutput(action: Node, schema: Marked): Marked {
  if (!isChange(action) || KEEPING_THE_TYPE.includes(action.type)) return schema;
  // The converter takes any transform to keep its type.
  if (!TIDYINGS[action.type]) return { ...annotationsIn(schema), ...OPAQUE };
  dropTextRules(schema);
  return schema;
}

function afterOnInput(action: Node, schema: SoFar): SoFar {
  if (!isChange(action))
    return action.kind === 'validation' && schema.$changed ? { ...schema, $rewritten: true } : schema;
  const method = TIDYINGS[action.type];
  if (!method || TEXT_RULES.some((keyword) => keyword in schema)) return { ...schema, $changed: true };
  return { ...schema, $tidied: [...(schema.$tidied ?? []), method] };
}

export const valibotOptions = (side: Side, regExps: Map<string, RegExp>): object => ({
  errorMode: 'ignore',
  overrideSchema: ({ valibotSchema: node, jsonSchema }: { valibotSchema: Node; jsonSchema: Marked }): Marked => ({
    ...jsonSchema,
    ...TYPES[node.type],
    ...(node.enum && { $names: namesIn(node.enum) }),
    ...(side === 'output' && withWriteOnly(node, jsonSchema)),
    ...(side === 'output' && OPAQUE_TYPES.includes(node.type) && OPAQUE),
    ...(side === 'input' && 'fallback' in node && { $rewritten: true }),
  }),
  overrideAction({ valibotAction: action, jsonSchema }: { valibotAction: Node; jsonSchema: Marked }): Marked {
    const { requirement, message } = action;
    // It has neither seconds nor an offset.
    if (action.type === 'iso_date_time') delete jsonSchema.format;
    if (requirement instanceof RegExp && requirement.flags) regExps.set(requirement.source, requirement);
    if (action.type === 'regex' && typeof message === 'string')
      (jsonSchema.$messages ??= []).push([(requirement as RegExp).source, message]);
    return side === 'output' ? afterOnOutput(action, jsonSchema) : afterOnInput(action, jsonSchema);
  },
});
