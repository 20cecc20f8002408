import type { JsonSchema } from '../../wire/index.js';
import { assertionsIn, isOpen, keeping } from '../compose/index.js';
import { sourceOf } from '../rules/index.js';
import type { Member } from './reading.js';
import { transformed } from './transformer.js';

/** What `\s` matches in JavaScript, and in no other language. */
const SPACE = '\\t-\\r \\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff';

/** String methods, and a pattern that finds every text that each may change. */
const METHODS = new Map([
  ['trim', `^[${SPACE}]|[${SPACE}]$`],
  ['trimStart', `^[${SPACE}]`],
  ['trimEnd', `[${SPACE}]$`],
  ['toLowerCase', '[^\\x00-@\\[-¿×ß-ÿ]'],
  ['toUpperCase', '[^\\x00-`{-´¶-Þ÷]'],
  ['normalize', '[^\\x00-\\x7f]'],
]);
const CALL = new RegExp(`\\.(${[...METHODS.keys()].join('|')})\\(\\)`, 'g');
const HARMLESS = /^(?:value|typeof|String|if|else|return|var|null|undefined|void|0|_[a-z]|[(){}?.:;=!&|])$/;

/** The methods that a transform calls, if its text shows that it does nothing else. */
function methodsIn(transform: unknown): string[] | undefined {
  const source = sourceOf(transform);
  const parameters: string[] = source?.parameters.match(/[\w$]+/g) ?? [];
  if (!source || parameters.length !== 1) return undefined;
  const methods = [...source.body.matchAll(CALL)].map(([, method]) => method);
  const rest = source.body.replace(CALL, '').replace(/typeof [\w$.]+ ?[!=]==? ?(['"])string\1/g, '');
  const tokens = rest.match(/[\w$]+|\S/g) ?? [];
  return methods.length && tokens.every((token) => HARMLESS.test(token) || token === parameters[0])
    ? methods
    : undefined;
}

/**
 * What stands between the value that was sent and the rules. A `@Transform` may do anything, unless it only trims or
 * changes case. No other is run to make a schema.
 */
export function changeOf({ transforms, computed }: Member): 'none' | 'tidied' | 'unknown' {
  if (computed) return 'unknown';
  if (!transforms.length) return 'none';
  return transforms.every(({ transformFn }) => methodsIn(transformFn)) ? 'tidied' : 'unknown';
}

/** The schema of text before it is tidied: text that is tidy already has to pass the rules as it stands. */
export function beforeTidying(schema: JsonSchema, members: Member[]): JsonSchema {
  const transforms = members.flatMap((member) => member.transforms);
  const methods = new Set(transforms.flatMap(({ transformFn }) => methodsIn(transformFn) ?? []));
  const changed = [...methods].map((method) => METHODS.get(method));
  // As in `value.trim() || undefined`.
  const dropsEmpty = transformed(transforms, '') !== '';
  if (dropsEmpty) changed.push('^$');

  const always: JsonSchema = { type: 'string' };
  if (schema.minLength && !dropsEmpty) {
    always.minLength = methods.has('normalize') ? 1 : schema.minLength;
    if (transformed(transforms, ' ') === '') always.pattern = `[^${SPACE}]`;
  }
  const rules = keeping(assertionsIn(schema), (keyword) => schema[keyword] !== always[keyword]);
  return isOpen(rules) ? always : { ...always, anyOf: [rules, { pattern: changed.join('|') }] };
}
