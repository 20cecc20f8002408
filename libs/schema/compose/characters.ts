const UNPRINTABLE = /(?! )[\p{C}\p{Z}\p{M}]/gu;

function codeOf(character: string): string {
  const hex = (character.codePointAt(0) ?? 0).toString(16);
  return hex.length > 4 ? `\\u{${hex}}` : `\\u${hex.padStart(4, '0')}`;
}

/** A pattern that matches this text as it stands. */
export const escapeText = (text: string): string =>
  text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(UNPRINTABLE, codeOf);

export const classCharacter = (code: number): string =>
  String.fromCodePoint(code)
    .replace(/[\\^[\]-]/, '\\$&')
    .replace(UNPRINTABLE, codeOf);

/** The inside of a character class that holds these characters, with runs as ranges. */
export function characterClassOf(characters: string[]): string {
  const codes = [...new Set(characters)].map((character) => character.codePointAt(0) ?? 0).sort((a, b) => a - b);
  let inside = '';
  for (let first = 0, last = 0; first < codes.length; first = ++last) {
    while (codes[last + 1] === codes[last] + 1) last++;
    const run = codes.slice(first, last + 1).map(classCharacter);
    inside += run.length > 2 ? `${run[0]}-${run.at(-1)}` : run.join('');
  }
  return inside;
}

const LAST_CASED = 0x1e943;
const ASCII_LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz'];
let casedLetters: string[] | undefined;

function allCasedLetters(): string[] {
  const letters: string[] = [];
  const hasCase = /\p{Changes_When_Casemapped}/u;
  for (let code = 0; code <= LAST_CASED; code++) {
    if (hasCase.test(String.fromCodePoint(code))) letters.push(String.fromCodePoint(code));
  }
  return letters;
}

/** The characters that a pattern for one character matches only thanks to an `i` among the flags. */
export function otherCases(atom: string, flags: string): string[] {
  if (!flags.includes('i')) return [];
  const unicode = /[uv]/.test(flags);
  const [strict, lenient] = [new RegExp(`^${atom}$`, 'u'), new RegExp(`^${atom}$`, unicode ? 'iu' : 'i')];
  const ascii = !unicode && !/[^ -~]|\\u(?!00[0-7])/.test(atom);
  const letters = ascii ? ASCII_LETTERS : (casedLetters ??= allCasedLetters());
  return letters.filter((letter) => lenient.test(letter) && !strict.test(letter));
}

/** A pattern that matches this ASCII text in any case. */
export const anyCase = (text: string): string =>
  escapeText(text).replace(/[a-z]/gi, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`);
