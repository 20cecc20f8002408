import { NEVER } from '../compose/index.js';
import type { TextMethod } from '../source/index.js';
import { BIGINT, DATE, dropTextRules, OPAQUE, type Marked } from './marks.js';
import type { Side } from './standard-schema.js';

/** The part of zod's internals that its JSON Schema leaves out. */
interface Node {
  _zod: {
    def: {
      type?: string;
      check?: string;
      checks?: Node[];
      pattern?: RegExp;
      coerce?: boolean;
      discriminator?: string;
      in?: Node;
      tx?: (text: string) => unknown;
    };
  };
}

const OPAQUE_TYPES = ['transform', 'custom', 'map', 'set', 'function', 'symbol'];
/** `z.email({ pattern })` may let these pass. */
const BEYOND_EMAIL_FORMAT = ['\u00fc@example.com', 'a@host'];
const TIDYINGS: TextMethod[] = ['trim', 'toLowerCase', 'toUpperCase', 'normalize'];
/** Each tidying makes something else of it. */
const UNTIDY = ' aB e\u0301 \u00e9 \u00df<-_1 ';

/** zod keeps no name for what `trim()` and its kin add, only a function. */
function tidyingOf({ _zod: { def } }: Node): TextMethod | undefined {
  try {
    const tidy = def.tx?.(UNTIDY);
    return TIDYINGS.find((method) => UNTIDY[method]() === tidy);
  } catch {
    return undefined;
  }
}

function markOverwrites(node: Node, schema: Marked, side: Side): void {
  const { def } = node._zod;
  // A format, such as `z.email()`, is its own first check.
  const steps = [...(def.check ? [node] : []), ...(def.checks ?? [])];
  const kinds = steps.map((step) => (step._zod.def.check === 'overwrite' ? 'overwrite' : 'rule'));
  if (side === 'output') {
    if (kinds.slice(0, kinds.lastIndexOf('overwrite') + 1).includes('rule') && def.type === 'string')
      dropTextRules(schema);
    return;
  }
  const early = steps.filter((_, index) => kinds[index] === 'overwrite' && index < kinds.lastIndexOf('rule'));
  const tidyings = early.map((step) => (def.type === 'string' ? tidyingOf(step) : undefined));
  // Rules that stand on both sides of a change cannot be told apart in the schema.
  if (tidyings.includes(undefined) || (early.length > 0 && kinds[0] === 'rule')) schema.$rewritten = true;
  else if (tidyings.length > 0) schema.$tidied = tidyings as TextMethod[];
}

function mark(node: Node, schema: Marked, side: Side): void {
  const { type, coerce, discriminator, pattern, in: first } = node._zod.def;
  if (type === 'date') Object.assign(schema, DATE);
  if (type === 'bigint') Object.assign(schema, BIGINT);
  if (type === 'undefined' || type === 'void') Object.assign(schema, NEVER);
  // It only freezes the parsed value.
  if (type === 'readonly') delete schema.readOnly;
  // Two loosened branches may both accept a value.
  if (type === 'union' && schema.oneOf && !discriminator) [schema.anyOf, schema.oneOf] = [schema.oneOf, undefined];
  if (schema.format === 'email' && BEYOND_EMAIL_FORMAT.some((address) => pattern && address.search(pattern) >= 0))
    delete schema.format;
  markOverwrites(node, schema, side);
  if (side === 'output') {
    if (OPAQUE_TYPES.includes(type!)) Object.assign(schema, OPAQUE);
    return;
  }
  if (coerce) schema.$coerces = true;
  if (type === 'catch' || first?._zod.def.type === 'transform') schema.$rewritten = true;
}

export const zodOptions = (side: Side, regExps: Map<string, RegExp>): object => ({
  unrepresentable: 'any',
  override({ zodSchema, jsonSchema }: { zodSchema: Node; jsonSchema: Marked }): void {
    mark(zodSchema, jsonSchema, side);
    for (const { _zod } of [zodSchema, ...(zodSchema._zod.def.checks ?? [])]) {
      const { pattern } = _zod.def;
      if (pattern?.flags) regExps.set(pattern.source, pattern);
    }
  },
});
