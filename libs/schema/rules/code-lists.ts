import type { JsonSchema } from '../../wire/index.js';
import { anyCase, characterClassOf } from '../compose/index.js';
import { whole, type Passes, type Row } from './row.js';

export const UPPER = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** validator exports few of its lists, but they are short codes: asking it about each finds them all. */
export function codesThatPass(alphabet: string, length: number, passes: Passes): string[] {
  let codes = [''];
  for (let place = 0; place < length; place++)
    codes = codes.flatMap((code) => [...alphabet].map((next) => code + next));
  return codes.filter(passes);
}

/** Matches the codes in any case. Those that differ only in their last letter share a branch. */
export function anyCaseOf(codes: string[]): string {
  const endings = new Map<string, string[]>();
  for (const code of codes) {
    const [prefix, last] = [code.slice(0, -1), code.slice(-1)];
    endings.set(prefix, [...(endings.get(prefix) ?? []), last, last.toLowerCase()]);
  }
  return `(?:${[...endings].map(([prefix, letters]) => `${anyCase(prefix)}[${characterClassOf(letters)}]`).join('|')})`;
}

/** A row whose schema is worked out when first needed, and once. */
export function lazily(schemaFor: (passes: Passes) => JsonSchema): Row {
  let schema: JsonSchema | undefined;
  return { schema: (_, passes) => (schema ??= schemaFor(passes)) };
}

export const codeList = (alphabet: string, length: number): Row =>
  lazily((passes) => {
    const codes = codesThatPass(alphabet, length, passes);
    const lower = codes[0].toLowerCase();
    return lower !== codes[0] && passes(lower) ? whole(anyCaseOf(codes)) : { type: 'string', enum: codes };
  });
