import { portableSchema } from '../../../schema/index.js';
import { isThenable, type JsonSchema, type MaybePromise } from '../../../wire/index.js';

export interface Issue {
  message: string;
  code?: string;
  /** zod lists unknown members in one issue. */
  keys?: string[];
  path?: readonly (PropertyKey | { key: PropertyKey })[];
}

/** The part of https://standardschema.dev that Halyard uses. */
export interface StandardSchema {
  '~standard': {
    validate(value: unknown): MaybePromise<{ value?: unknown; issues?: readonly Issue[] }>;
    jsonSchema?: { input(options: { target: string; libraryOptions?: object }): JsonSchema };
  };
}

export const isStandardSchema = (value: unknown): value is StandardSchema =>
  (value as Partial<StandardSchema> | undefined)?.['~standard'] !== undefined;

/** The part of zod's internals that holds a rule's regular expression. */
interface ZodNode {
  _zod?: { def: { checks?: ZodNode[]; pattern?: RegExp } };
}

/** zod writes a regular expression's source and drops its flags, so this notes them as it goes. */
function noteRegExps({ zodSchema }: { zodSchema?: ZodNode }, regExps: Map<string, RegExp>): void {
  for (const check of zodSchema?._zod?.def.checks ?? []) {
    const pattern = check._zod?.def.pattern;
    if (pattern?.flags) regExps.set(pattern.source, pattern);
  }
}

/** Undefined where the library gives none. */
export function jsonSchemaOf(schema: StandardSchema): JsonSchema | undefined {
  const regExps = new Map<string, RegExp>();
  const libraryOptions = { unrepresentable: 'any', override: (node: object): void => noteRegExps(node, regExps) };
  let converted: JsonSchema | undefined;
  try {
    converted = schema['~standard'].jsonSchema?.input({ target: 'draft-2020-12', libraryOptions });
  } catch {
    // The specification lets a library throw on a schema that it cannot convert.
  }
  return converted && portableSchema(converted, regExps);
}

/** Whether a request may leave the value out. An asynchronous schema cannot be asked at start-up, and is taken to agree. */
export function acceptsNothing(schema: StandardSchema): boolean {
  try {
    const verdict = schema['~standard'].validate(undefined);
    if (!isThenable(verdict)) return !verdict.issues;
    verdict.then(undefined, () => undefined);
    return true;
  } catch {
    return false;
  }
}
