import { isThenable, type JsonSchema, type MaybePromise } from '../../wire/index.js';

export type Side = 'input' | 'output';

export interface Issue {
  message: string;
  code?: string;
  /** The rule's arguments, once Halyard has read them. */
  args?: unknown[];
  /** zod lists unknown members in one issue. */
  keys?: string[];
  path?: readonly (PropertyKey | { key: PropertyKey })[];
}

export interface Parsed {
  value?: unknown;
  issues?: readonly Issue[];
}

/** The part of https://standardschema.dev that Halyard uses. */
export interface StandardSchema {
  '~standard': {
    vendor?: string;
    validate(value: unknown): MaybePromise<Parsed>;
    jsonSchema?: Record<Side, (options: { target: string; libraryOptions?: object }) => JsonSchema>;
  };
}

export const isStandardSchema = (value: unknown): value is StandardSchema =>
  (value as Partial<StandardSchema> | null | undefined)?.['~standard'] !== undefined;

export const stepsOf = ({ path = [] }: Issue): string[] =>
  path.map((step) => String(typeof step === 'object' ? step.key : step));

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
