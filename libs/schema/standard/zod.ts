import type { MaybePromise } from '../../wire/index.js';
import { NEVER } from '../compose/index.js';
import { namesIn, type Messages } from '../notes.js';
import type { TextMethod } from '../source/index.js';
import { BIGINT, DATE, dropTextRules, OPAQUE, type Marked } from './marks.js';
import { numbersOf } from './schema-type.js';
import type { Issue, Parsed, Side, StandardSchema } from './standard-schema.js';

/** The part of zod's internals that its JSON Schema leaves out. */
interface Node {
  meta?(): Marked | undefined;
  safeParseAsync?(value: unknown): Promise<{ data?: unknown; error?: { issues: Issue[] } }>;
  _zod: {
    def: {
      type?: string;
      check?: string;
      checks?: Node[];
      pattern?: RegExp;
      error?: () => unknown;
      entries?: object;
      coerce?: boolean;
      discriminator?: string;
      format?: string;
      position?: number;
      values?: unknown[];
      in?: Node;
      innerType?: Node;
      catchall?: Node;
      options?: Node[];
      tx?: (text: string) => unknown;
    };
  };
}

const OPAQUE_TYPES = ['transform', 'custom', 'map', 'set', 'function', 'symbol'];
/** `z.email({ pattern })` may let these pass. */
const BEYOND_EMAIL_FORMAT = ['\u00fc@example.com', 'a@host'];
const TIDYINGS: TextMethod[] = ['trim', 'toLowerCase', 'toUpperCase', 'normalize'];
/** Each of those methods gives a different result for this text. */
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

const typeOf = (node: Node | undefined): string | undefined => node?._zod.def.type;

/** A pipe's output has nothing of what was said of its input. */
const isWriteOnly = (node: Node | undefined): boolean =>
  node !== undefined && (node.meta?.()?.writeOnly === true || isWriteOnly(node._zod.def.in ?? node._zod.def.innerType));

/** Where zod's JSON Schema would refuse what zod accepts, or mislead. */
function correct({ _zod: { def } }: Node, schema: Marked): void {
  const { type, discriminator, pattern, values } = def;
  if (type === 'date') Object.assign(schema, DATE);
  if (type === 'bigint') Object.assign(schema, BIGINT);
  if (type === 'literal' && values!.every((value) => typeof value === 'bigint')) {
    delete schema.const;
    Object.assign(schema, BIGINT, { enum: values.map(String) });
  }
  if (type === 'undefined' || type === 'void') Object.assign(schema, NEVER);
  // It only freezes the parsed value.
  if (type === 'readonly') delete schema.readOnly;
  // Two loosened branches may both accept a value.
  if (type === 'union' && schema.oneOf && !discriminator) [schema.anyOf, schema.oneOf] = [schema.oneOf, undefined];
  if (schema.format === 'email' && BEYOND_EMAIL_FORMAT.some((address) => pattern && address.search(pattern) >= 0))
    delete schema.format;
  // These are checked by code that takes more than their patterns.
  const rules = [def, ...(def.checks ?? []).map((check) => check._zod.def)];
  if (rules.some(({ format, position }) => format === 'cidrv6' || position !== undefined)) dropTextRules(schema);
}

/** zod wraps a message in a function that only returns it. Any other is the application's, and is not run. */
const RETURNS_A_VARIABLE = /^\(\)\s*=>\s*[\w$]+(\.error)?$/;

function markWords({ _zod: { def } }: Node, schema: Marked): void {
  const messages = (def.checks ?? []).flatMap(({ _zod: { def: check } }): Messages => {
    const message = check.format === 'regex' && RETURNS_A_VARIABLE.test(String(check.error)) && check.error!();
    return typeof message === 'string' ? [[check.pattern!.source, message]] : [];
  });
  if (messages.length > 0) schema.$messages = messages;
  if (def.type === 'enum' && namesIn(def.entries!).length > 0) schema.$names = namesIn(def.entries!);
}

function mark(node: Node, schema: Marked, side: Side): void {
  const { type, coerce, in: first, catchall, options } = node._zod.def;
  correct(node, schema);
  markOverwrites(node, schema, side);
  markWords(node, schema);
  if (type === 'default' || type === 'prefault') schema.$defaulted = true;
  if (side === 'input') {
    if (coerce) schema.$coerces = true;
    if (type === 'catch' || typeOf(first) === 'transform') schema.$rewritten = true;
    if (type === 'pipe' && schema.type === 'object') schema.$reshaped = true;
    return;
  }
  if (OPAQUE_TYPES.includes(type!)) Object.assign(schema, OPAQUE);
  if (options?.some((option) => typeOf(option) === 'undefined')) schema.$optional = true;
  if (typeOf(catchall) === 'never') schema.$strict = true;
  if (isWriteOnly(node)) schema.writeOnly = true;
  if (numbersOf(node).length > 0) schema.$classes = numbersOf(node);
}

/** zod's `validate` first tries without waiting: it runs a refinement twice, and drops a promise that may reject. */
export function validate(schema: StandardSchema, value: unknown): MaybePromise<Parsed> {
  const outcome = schema['~standard'].vendor === 'zod' ? (schema as Partial<Node>).safeParseAsync?.(value) : undefined;
  return (
    outcome?.then(({ data, error }) => (error ? { issues: error.issues } : { value: data })) ??
    schema['~standard'].validate(value)
  );
}

/** The object before a transform of the whole, which still has the names that clients send. */
export function firstStageOf(schema: StandardSchema): StandardSchema | undefined {
  const first = (schema as Partial<Node>)._zod?.def.in;
  if (!first || typeOf(first) === 'transform') return undefined;
  return firstStageOf(first as Node & StandardSchema) ?? (first as Node & StandardSchema);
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
