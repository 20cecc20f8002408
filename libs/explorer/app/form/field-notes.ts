import type { Violation } from '../../../client/index.js';
import { violationsOf, type UiHint } from '../../../client/internal.js';
import { say } from '../say.js';
import type { Shape } from '../shape.js';
import { textOf } from '../values.js';

const LIMITS = {
  minimum: say('at least'),
  exclusiveMinimum: say('more than'),
  maximum: say('at most'),
  exclusiveMaximum: say('less than'),
};

const sizeFormat = new Intl.NumberFormat('en', { maximumFractionDigits: 1, roundingMode: 'trunc' });

/** In the steps in which the limit is a round number. */
function sizeText(bytes: number): string {
  const step = bytes % 1000 === 0 ? 1000 : 1024;
  const power = [3, 2, 1].find((each) => bytes >= step ** each) ?? 0;
  return `${sizeFormat.format(bytes / step ** power)} ${['bytes', 'kB', 'MB', 'GB'][power]}`;
}

function maxBytesOf(shape: Shape, hint?: UiHint): number | undefined {
  const file = shape.kind === 'array' ? shape.item() : shape;
  const limit = file.schema.$maxBytes ?? hint?.options?.maxBytes;
  return file.isFile && typeof limit === 'number' ? limit : undefined;
}

/** Why the server would refuse these files, so that nobody waits for an upload to learn it. */
export function fileFault(files: File[], shape: Shape, hint?: UiHint): string | undefined {
  const limit = maxBytesOf(shape, hint) ?? Infinity;
  const large = files.find(({ size }) => size > limit);
  return large && say('{0} is larger than {1}', large.name, sizeText(limit));
}

export function helpFor(shape: Shape, hint?: UiHint): string {
  const { schema } = shape;
  // The range of a key says nothing to someone who chooses by name.
  const limits = Object.entries(hint?.options?.href ? {} : LIMITS).flatMap(([keyword, words]) =>
    typeof schema[keyword] === 'number' ? `${words} ${schema[keyword]}` : [],
  );
  const range = limits.join(', ').replace(/^./, (letter) => letter.toUpperCase());
  const maxBytes = maxBytesOf(shape, hint);
  const size = maxBytes !== undefined && say(shape.isFile ? 'At most {0}.' : 'At most {0} each.', sizeText(maxBytes));
  return [textOf(schema.description), range && `${range}.`, size].filter(Boolean).join(' ');
}

export interface Faulted {
  shape: Shape;
  hint?: UiHint;
  /** The member's name, with which a violation's detail begins. */
  name: string;
  label: string;
  value: unknown;
}

/** The author's words for each pattern that the value breaks. */
function patternMessages({ shape, value }: Faulted): string[] {
  const { $messages = [] } = (shape.variantFor(value) ?? shape).schema;
  return $messages.filter(({ pattern }) => violationsOf({ pattern }, value).length).map(({ message }) => message);
}

/** A violation as it reads at its field. */
export function errorText({ rule, detail }: Violation, faulted: Faulted): string {
  const { name, label } = faulted;
  const own = rule === 'pattern' ? patternMessages(faulted) : [];
  return [...new Set(own.length ? own : [textOf(detail)])]
    .map((text) => (label && text.startsWith(`${name} `) ? label + text.slice(name.length) : text))
    .reduce((all, text) => `${all.replace(/\.$/, '')}. ${text}`);
}
