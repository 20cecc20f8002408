import { memberOf } from '../../client/internal.js';

/** A number that JavaScript would round, kept as it was written. Outside JSON it travels as that text. */
export class Digits {
  constructor(readonly text: string) {}

  toJSON(): string {
    return this.text;
  }
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
// Stands before the digits while they pass through JSON as a string.
const MARK = `digits-${crypto.getRandomValues(new Uint32Array(2)).join('-')}:`;

const significantIn = (text: string): string => /[1-9](?:\d*[1-9])?/.exec(text.replace(/e.*|\./gi, ''))?.[0] ?? '';
const isRounded = (text: string): boolean => significantIn(text) !== significantIn(String(Number(text)));

/** A number where the text is one. Other text stays, for validation to name. */
export function numberFrom(text: string): unknown {
  const [, sign, whole, fraction, exponent = ''] =
    /^(?:\+|(-))?(?=\.?\d)(\d*)(?:\.(\d*))?(e[+-]?\d+)?$/i.exec(text.trim()) ?? [];
  if (whole === undefined) return text;
  const json = `${sign ?? ''}${whole.replace(/^0+/, '') || '0'}${fraction ? `.${fraction}` : ''}${exponent}`;
  return isRounded(json) ? new Digits(json) : Number(json);
}

const marked = (json: string): string =>
  json.replace(STRING_OR_NUMBER, (token) => (token[0] !== '"' && isRounded(token) ? `"${MARK}${token}"` : token));

export function parseExactly(json: string): unknown {
  // An error must name a place in the text as it was given.
  const parsed: unknown = JSON.parse(json);
  const withMarks = marked(json);
  if (withMarks === json) return parsed;
  return JSON.parse(withMarks, (_, value: unknown) =>
    typeof value === 'string' && value.startsWith(MARK) ? new Digits(value.slice(MARK.length)) : value,
  );
}

export function stringifyExactly(value: unknown, indent?: number): string {
  function mark(this: Record<string, unknown>, name: string, member: unknown): unknown {
    return this[name] instanceof Digits ? MARK + this[name].text : member;
  }
  return JSON.stringify(value ?? null, mark, indent).replace(new RegExp(`"${MARK}([^"]*)"`, 'g'), '$1');
}

const exactParts = new WeakMap<object, unknown>();

function pair(rounded: unknown, exact: unknown): void {
  if (typeof rounded !== 'object' || !rounded) return;
  exactParts.set(rounded, exact);
  for (const [name, member] of Object.entries(rounded)) pair(member, memberOf(exact, name));
}

/** Remembers the digits that were lost when `json` was parsed into `document`. */
export function keepDigits(document: unknown, json: string): void {
  if (/[\d.]{16}|e[+-]?\d{3}/i.test(json) && marked(json) !== json) pair(document, parseExactly(json));
}

/** A part of a fetched document, with its numbers as the server wrote them. */
export const exactly = <T>(part: T): T => (exactParts.get(part as object) as T | undefined) ?? part;
