import type { AST } from '@eslint-community/regexpp';
import {
  ASTRAL,
  charactersOf,
  complementOf,
  includesAll,
  LAST_CODE,
  LINE_BREAKS,
  SURROGATES,
  unionOf,
  WHITE_SPACE,
  without,
  type Characters,
} from './characters.js';

/** The part of an expression that matches one character. */
export type Atom = AST.Character | AST.CharacterClass | AST.CharacterSet;

interface Matched {
  characters: Characters;
  /** There are more of them than the atom matches. */
  loose: boolean;
}

/** Thrown where nothing of an expression can be kept. */
export class Inexpressible extends Error {}

export const isAtom = (node: AST.Node): node is Atom => /^Character(Class|Set)?$/.test(node.type);

const ESCAPES: Record<AST.EscapeCharacterSet['kind'], Characters> = {
  digit: charactersOf('0123456789'),
  word: charactersOf('0123456789_ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz'),
  space: WHITE_SPACE,
};

const LAST_ASCII = 0x7f;
const LAST_LATIN_1 = 0xff;
const LAST_CASED = 0x1e943;

const upTo = (last: number): string[] => Array.from({ length: last + 1 }, (_, code) => String.fromCodePoint(code));

let casedLetters: string[] | undefined;

/** What an atom matches as it is written, the `i` flag aside. Undefined if it names a Unicode property. */
function listed(node: Atom | AST.CharacterClassElement, flags: string): Characters | undefined {
  if (node.type === 'Character') return [[node.value, node.value]];
  if (node.type === 'CharacterClassRange') return [[node.min.value, node.max.value]];
  if (node.type === 'CharacterClass') {
    const parts = node.elements.map((element) => listed(element, flags));
    if (!parts.every((part) => part !== undefined)) return undefined;
    return node.negate ? complementOf(unionOf(...parts)) : unionOf(...parts);
  }
  if (node.type !== 'CharacterSet' || (node.kind === 'property' && node.strings)) throw new Inexpressible();
  if (node.kind === 'any') return complementOf(flags.includes('s') ? [] : LINE_BREAKS);
  if (node.kind === 'property') return undefined;
  return node.negate ? complementOf(ESCAPES[node.kind]) : ESCAPES[node.kind];
}

function testOf(node: Atom, flags: string): (character: string) => boolean {
  const regExp = new RegExp(`^${node.raw === '\\' ? '\\\\' : node.raw}$`, flags.replace(/[^isuv]/g, ''));
  return (character) => regExp.test(character);
}

/**
 * A property is followed only through Latin-1. In full it would take thousands of characters, and they would change with
 * the Unicode version of Node, which would keep an application with frozen schemas from starting.
 */
function withProperty(matches: (character: string) => boolean): Matched {
  const verdicts = new Set<boolean>();
  for (let code = LAST_LATIN_1 + 1; code <= LAST_CODE && verdicts.size < 2; code++) {
    verdicts.add(matches(String.fromCodePoint(code)));
  }
  const beyond: Characters = verdicts.has(true) ? [[LAST_LATIN_1 + 1, LAST_CODE]] : [];
  return { characters: unionOf(charactersOf(upTo(LAST_LATIN_1).filter(matches)), beyond), loose: verdicts.size > 1 };
}

function inAnyCase(set: Characters, matches: (character: string) => boolean, unicode: boolean): Characters {
  // Only under `u` does an ASCII letter have a case beyond ASCII.
  const isAscii = !unicode && set.flat().every((code) => code <= LAST_ASCII + 1 || code === LAST_CODE);
  const letters = isAscii
    ? upTo(LAST_ASCII)
    : (casedLetters ??= upTo(LAST_CASED).filter((letter) => /\p{Changes_When_Casemapped}/u.test(letter)));
  const asked = unicode ? letters : letters.filter((letter) => letter.length === 1);
  return unionOf(without(set, charactersOf(asked)), charactersOf(asked.filter(matches)));
}

/** The characters that JavaScript lets an atom match under these flags. */
export function matchedBy(node: Atom, flags: string): Matched {
  const unicode = /[uv]/.test(flags);
  const set = listed(node, flags);
  if (!set) return withProperty(testOf(node, flags));
  const cased = flags.includes('i') ? inAnyCase(set, testOf(node, flags), unicode) : set;
  if (unicode) return { characters: cased, loose: false };
  // Without `u`, an astral character is matched by its halves.
  return { characters: includesAll(cased, SURROGATES) ? unionOf(cased, ASTRAL) : without(cased, ASTRAL), loose: false };
}

/** Every character that a match of this element may hold. */
export function heldBy(node: AST.Element, flags: string): Characters {
  if (isAtom(node)) return matchedBy(node, flags).characters;
  if (node.type === 'Assertion') return [];
  if (node.type === 'Quantifier') return heldBy(node.element, flags);
  if (node.type !== 'Group' && node.type !== 'CapturingGroup') return complementOf([]);
  return unionOf(...node.alternatives.flatMap(({ elements }) => elements.map((element) => heldBy(element, flags))));
}
