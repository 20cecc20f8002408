import type { JsonSchema } from '../../wire/index.js';
import { sourceOf } from '../rules/index.js';
import type { Member } from './reading.js';
import { transformed } from './transformer.js';

const CALL = /\.(trim(?:Start|End)?|to(?:Lower|Upper)Case|normalize)\(\)/g;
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

/** What still holds of text before it is tidied. */
export function beforeTidying({ minLength }: JsonSchema, members: Member[]): JsonSchema {
  const transforms = members.flatMap((member) => member.transforms);
  // As in `value.trim() || undefined`.
  if (!minLength || transformed(transforms, '') !== '') return { type: 'string' };
  const normalizes = transforms.some(({ transformFn }) => methodsIn(transformFn)?.includes('normalize'));
  const trims = transformed(transforms, ' ') === '';
  return { type: 'string', minLength: normalizes ? 1 : minLength, ...(trims ? { pattern: '\\S' } : {}) };
}
