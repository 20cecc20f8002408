import type { JsonSchema } from '../../wire/index.js';

/** The decorator's own check. False also where it throws. */
export type Passes = (value: unknown) => boolean;

/** What a schema can say of one decorator of class-validator. `A` is what the decorator stores of its arguments. */
export interface Row<A = never> {
  schema: (constraints: A, passes: Passes) => JsonSchema;
  /** The flags with which its patterns are read, if not with `u`. They are made portable later. */
  flags?: (constraints: A) => string;
  /** What the server checks beyond the schema. It is named in `description`. */
  unsaid?: string;
  /** Limits `unsaid` to some arguments of the decorator. `with` names them for the manual. */
  only?: { with: string; test: (constraints: A, passes: Passes) => boolean };
  /** A difference too small for `description`, which the manual names. */
  aside?: string;
  widget?: 'date-time' | 'url';
}

/** By the decorator's name. */
export type RuleTable = Record<string, Row>;

export const TEXT: JsonSchema = { type: 'string' };

/** Text that matches the pattern from end to end. */
export const whole = (pattern: string): JsonSchema => ({ type: 'string', pattern: `^${pattern}$` });

/** Text that matches the pattern somewhere. */
export const somewhere = (pattern: string): JsonSchema => ({ type: 'string', pattern });

export const exact = (schema: JsonSchema): Row => ({ schema: () => schema });

export const looser = (schema: JsonSchema, unsaid: string): Row => ({ schema: () => schema, unsaid });

export const HEX = '[0-9A-Fa-f]';
export const BYTE = '(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
