import type { ClassTransformOptions } from 'class-transformer';
import type { ValidatorOptions } from 'class-validator';
import type { Class } from '../class.js';

/** The options of one `ValidationPipe`. */
export interface ValidationOptions extends ValidatorOptions {
  transform?: boolean;
  transformOptions?: ClassTransformOptions;
}

/** One property that a client may send. */
export interface InputField {
  property: string;
  /** Its name on the wire. */
  name: string;
  /** The classes of its value or its items: one for `@Type`, several for a discriminator. */
  nested: Class[];
  /** A `@Transform` reads it as it was sent. */
  transformed: boolean;
  /** `@Type` or implicit conversion turns text into its type. */
  converted: boolean;
  /** The widget that it needs because its schema cannot carry a `format`. */
  widget?: 'date' | 'date-time' | 'url';
}

/** A broken rule, at a path of wire names. */
export interface Fault {
  path: string[];
  rule: string;
  detail: string;
  /** The rule's arguments, of which some may be secret or no JSON. An object among them is Halyard's own. */
  args?: unknown[];
  /** The validator's messages that it stands for, in their order, if not just `detail`. */
  messages?: string[];
}
