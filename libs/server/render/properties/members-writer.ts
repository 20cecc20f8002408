import type { Class } from '../../../schema/index.js';
import type { Field } from '../../../schema/output/index.js';
import type { MaybePromise } from '../../../wire/index.js';
import { escaped, numberText } from './json-text.js';
import type { Trail } from './trail.js';

/**
 * What the text so far ends in. The punctuation that it owes is written as part of the next key, since joining and
 * flattening cost by the fragment: `","name":"` is one.
 */
export const AFTER_VALUE = 0;
const IN_STRING = 1;
export const BEFORE_OBJECT = 2;
export const BEFORE_NEXT_OBJECT = 3;

const BEFORE_KEY = [',', '",', '{', ',{'];
const BEFORE_BREAK = ['', '"', '{', ',{'];

/** Writes an object from `BEFORE_OBJECT` or `BEFORE_NEXT_OBJECT`; from `AFTER_VALUE`, members with leading commas. */
export type MembersWriter = (source: object, state: number, outer: Trail | undefined) => MaybePromise<string>;

/** JSON text, or undefined where the value is left out. */
export type ValueWriter = (value: unknown, trail: Trail) => MaybePromise<string | undefined>;

/** Sets the text so far aside, with a member that is still to come. */
function defer(parts: MaybePromise<string>[], text: string, key: string, later: Promise<string | undefined>): void {
  const member = later.then((value) => (value === undefined ? '' : key + value));
  // A later field may throw, and then nobody awaits this one.
  member.catch(() => undefined);
  parts.push(text, member);
}

async function joinDeferred(parts: MaybePromise<string>[], rest: string): Promise<string> {
  const settled = await Promise.all(parts.map((part) => Promise.resolve(part)));
  // Whether a deferred member is an object's first was not known when its comma was written.
  return (settled.join('') + rest).replace(/^(,?\{),/, '$1');
}

/** Text from a declaration enters the code only here, as a string literal. */
const literal = (text: string): string => JSON.stringify(text);

function codeFor({ name, property, stored, dynamic, content }: Field, index: number): { once: string; each: string } {
  const keys = (ending: string): string =>
    `[${BEFORE_KEY.map((before) => literal(`${before}${JSON.stringify(name)}:${ending}`)).join(', ')}]`;
  const { conversion } = dynamic ? { conversion: 'unknown' } : content();
  const holds = (type: string): string => ((conversion ?? type) === type ? `typeof value === '${type}'` : 'false');
  return {
    once: `
      const key${index} = ${keys('')}, quote${index} = ${keys('"')};
      const true${index} = ${keys('true')}, false${index} = ${keys('false')};
      const read${index} = fields[${index}].read, write${index} = valueWriters[${index}];`,
    each: `
      value = ${stored ? `source[${literal(property)}]` : `read${index}(source)`};
      if (${holds('string')}) {
        text = text + quote${index}[state] + escaped(value);
        state = ${IN_STRING};
      } else if (${holds('number')}) {
        text = text + key${index}[state] + numberText(value);
        state = ${AFTER_VALUE};
      } else if (${holds('boolean')}) {
        text += value ? true${index}[state] : false${index}[state];
        state = ${AFTER_VALUE};
      } else if (value !== undefined && (value = write${index}(value, { value: source, dto, outer })) !== undefined) {
        if (typeof value === 'string') {
          text = text + key${index}[state] + value;
        } else {
          defer((deferred ??= []), text + BEFORE_BREAK[state], key${index}[${AFTER_VALUE}], value);
          text = '';
        }
        state = ${AFTER_VALUE};
      }`,
  };
}

/**
 * Generated, because each property then has a load of its own for the engine to specialise. Closures share one.
 * Throws an EvalError where code generation is disallowed.
 */
export function membersWriter(
  dto: Class,
  fields: Field[],
  valueWriters: ValueWriter[],
  braces: boolean,
): MembersWriter {
  const code = fields.map(codeFor);
  const endings = BEFORE_BREAK.map((before) => literal(braces ? `${before}}` : before));
  const body = `'use strict';
    const endings = [${endings.join(', ')}];
    ${code.map(({ once }) => once).join('')}
    return function writeMembers(source, state, outer) {
      let text = '', value, deferred;
      ${code.map(({ each }) => each).join('')}
      text += endings[state];
      return deferred === undefined ? text : joinDeferred(deferred, text);
    };`;
  const scope = { dto, fields, valueWriters, escaped, numberText, defer, joinDeferred, BEFORE_BREAK };
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see `literal`
  const make = new Function(...Object.keys(scope), body) as (...values: unknown[]) => MembersWriter;
  return make(...Object.values(scope));
}
