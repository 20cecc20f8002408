import type { Violation } from '../../../client/index.js';
import type { UiHint } from '../../../client/internal.js';
import type { Shape } from '../shape.js';
import { textOf } from '../values.js';

const LIMITS = {
  minimum: 'at least',
  exclusiveMinimum: 'more than',
  maximum: 'at most',
  exclusiveMaximum: 'less than',
};

export function helpFor({ schema }: Shape, hint?: UiHint): string {
  // The range of a key says nothing to someone who chooses by name.
  const limits = Object.entries(hint?.options?.href ? {} : LIMITS).flatMap(([keyword, words]) =>
    typeof schema[keyword] === 'number' ? `${words} ${schema[keyword]}` : [],
  );
  const range = limits.join(', ').replace(/^./, (letter) => letter.toUpperCase());
  return [textOf(schema.description), range && `${range}.`].filter(Boolean).join(' ');
}

export interface Faulted {
  shape: Shape;
  hint?: UiHint;
  /** The member's name, with which a violation's detail begins. */
  name: string;
  label: string;
  value: unknown;
}

/** A violation as it reads at its field. */
export function errorText({ detail }: Violation, { name, label }: Faulted): string {
  const text = textOf(detail);
  return label && text.startsWith(`${name} `) ? label + text.slice(name.length) : text;
}
