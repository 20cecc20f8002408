const NAMED: Record<string, string | undefined> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };
const UNPRINTABLE = /[^ -~\xa1-\xac\xae-\ud7ff\ue000-\u{10ffff}]/gu;

/** Go has no `\u`, and Python no `\x{…}`, so a character beyond `\xff` stands for itself, even an invisible one. */
function codeOf(character: string): string {
  const hex = character.charCodeAt(0).toString(16);
  return NAMED[character] ?? (hex.length > 2 ? `\\u${hex}` : `\\x${hex.padStart(2, '0')}`);
}

/** A pattern that matches this text as it stands. */
export const escapeText = (text: string): string =>
  text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(UNPRINTABLE, codeOf);

/** A pattern that matches this ASCII text in any case. */
export const anyCase = (text: string): string =>
  escapeText(text).replace(/[a-z]/gi, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`);

/** Code points, as ranges that are in order and do not touch. */
export type Characters = [first: number, last: number][];

export const LAST_CODE = 0x10ffff;
export const SURROGATES: Characters = [[0xd800, 0xdfff]];
export const ASTRAL: Characters = [[0x10000, LAST_CODE]];

export function unionOf(...sets: Characters[]): Characters {
  const union: Characters = [];
  for (const [first, last] of sets.flat().sort(([a], [b]) => a - b)) {
    const previous = union.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else union.push([first, last]);
  }
  return union;
}

export const charactersOf = (characters: Iterable<string>): Characters =>
  unionOf([...characters].map((character) => character.codePointAt(0) ?? 0).map((code) => [code, code]));

export function complementOf(set: Characters): Characters {
  const starts = [0, ...set.map(([, last]) => last + 1)];
  const gaps: Characters = starts.map((start, index) => [start, (set[index]?.[0] ?? LAST_CODE + 1) - 1]);
  return gaps.filter(([first, last]) => first <= last);
}

export const without = (set: Characters, others: Characters): Characters =>
  complementOf(unionOf(complementOf(set), others));

export const includesAll = (set: Characters, others: Characters): boolean => without(others, set).length === 0;

const classCharacter = (code: number): string =>
  String.fromCodePoint(code)
    .replace(/[\\^[\]-]/, '\\$&')
    .replace(UNPRINTABLE, codeOf);

/** The inside of a character class. No character comes twice, so it has no `&&`, which Java reads as an operator. */
export const classInside = (set: Characters): string =>
  set
    .map(([first, last]) => [...new Set([first, last])].map(classCharacter).join(last - first > 1 ? '-' : ''))
    .join('');

/** The inside of a character class that holds these characters, with runs as ranges. */
export const characterClassOf = (characters: string[]): string => classInside(charactersOf(characters));

export const LINE_BREAKS = charactersOf('\n\r\u2028\u2029');

/** What `\s` matches in JavaScript. Other languages match a different set. */
export const WHITE_SPACE = unionOf(LINE_BREAKS, charactersOf('\t\v\f \xa0\u1680\u202f\u205f\u3000\ufeff'), [
  [0x2000, 0x200a],
]);

/** A pattern for any one character. A dot would leave out line breaks. */
export const ANY = '[\\s\\S]';
