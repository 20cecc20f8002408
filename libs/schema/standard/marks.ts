import type { JsonSchema } from '../../wire/index.js';
import type { Messages, Names } from '../notes.js';
import type { TextMethod } from '../source/index.js';

/** A library's JSON Schema, with what JSON Schema cannot say. No mark is published. */
export interface Marked extends JsonSchema {
  /** In memory the value is not the string that stands for it. */
  $native?: 'date' | 'bigint';
  /** The library turns other values into this type by itself. */
  $coerces?: true;
  /** The application's own function reads the value first, and so anything may pass. */
  $rewritten?: true;
  /** What is done to text before its rules are checked. */
  $tidied?: TextMethod[];
  /** The application's own function makes something else of this object. */
  $reshaped?: true;
  /** Parsing gives it a value where it has none. */
  $defaulted?: true;
  /** It may be `undefined`, though its object requires it. */
  $optional?: true;
  /** An object with further members is not this one. */
  $strict?: true;
  /** The numbers of the classes from `SchemaType` whose very schema this is. */
  $classes?: number[];
  /** The author's message for each pattern that has one. */
  $messages?: Messages;
  /** The names of its enum's numbers. */
  $names?: Names;
  /** Only a function knows what it is, so an object here has no members that may be sent. */
  $opaque?: true;
}

export const DATE: Marked = { type: 'string', format: 'date-time', $native: 'date' };
export const BIGINT: Marked = { type: 'string', pattern: '^-?[0-9]+$', $native: 'bigint' };
export const OPAQUE: Marked = { $opaque: true };

export const TEXT_RULES = ['minLength', 'maxLength', 'pattern', 'format', 'allOf'];

/** For text that was changed after its rules were checked. */
export function dropTextRules(schema: Marked): void {
  for (const keyword of TEXT_RULES) delete schema[keyword];
}
