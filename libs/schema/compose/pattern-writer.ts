import type { AST } from '@eslint-community/regexpp';
import { isPattern } from '../../wire/index.js';
import {
  ANY,
  ASTRAL,
  classInside,
  complementOf,
  escapeText,
  includesAll,
  LINE_BREAKS,
  SURROGATES,
  unionOf,
  type Characters,
} from './characters.js';
import { heldBy, Inexpressible, isAtom, matchedBy, type Atom } from './matched-characters.js';

/** Go's limit, for one count and for the product of nested ones. */
export const MOST_REPEATS = 1000;

/** An atom of printable characters, and of escapes that every engine has. */
const COMMON_SYNTAX = /^(?:[ -[\]-~\xa1-\ud7ff]|\\[^0-9A-Za-z]|\\[dwnrt]|\\x[0-9A-Fa-f]{2})+$/;
/** Java and Python read these as operations on sets, and some engine may take an inner hyphen for a range. */
const SET_OPERATORS = /.\[|&&|\|\||~~|--|-.-/;

const namesSurrogate = (set: Characters): boolean => set.flat().some((code) => includesAll(SURROGATES, [[code, code]]));

/** Writes parts of an expression in the syntax that JavaScript, Python, Java and Go share, so that they match no less. */
export class PatternWriter {
  /** How often something was given up, so that the pattern matches more than the expression. */
  losses = 0;

  /** `deciding` is for a pattern whose match can refuse a value, as under `not`: there no engine may match more. */
  constructor(
    private readonly flags: string,
    private readonly deciding: boolean,
  ) {}

  choice(alternatives: AST.Alternative[], repeats = MOST_REPEATS): string {
    return alternatives.map(({ elements }) => this.sequence(elements, repeats)).join('|');
  }

  sequence(elements: AST.Element[], repeats = MOST_REPEATS): string {
    return elements.map((element) => this.element(element, repeats)).join('');
  }

  private element(node: AST.Element, repeats: number): string {
    if (isAtom(node)) return this.atom(node);
    if (node.type === 'Quantifier') return this.repetition(node, repeats);
    if (node.type === 'Assertion') return this.assertion(node);
    if (node.type === 'Backreference') return this.losing(`${ANY}*`);
    if (node.type === 'CapturingGroup') return `(${this.choice(node.alternatives, repeats)})`;
    if (node.type === 'Group' && !node.modifiers) return `(?:${this.choice(node.alternatives, repeats)})`;
    throw new Inexpressible();
  }

  private losing(pattern: string): string {
    this.losses++;
    return pattern;
  }

  private atom(node: Atom): string {
    const { characters, loose } = matchedBy(node, this.flags);
    if (loose) this.losses++;
    return this.staysAsWritten(node, characters) ? node.raw : this.oneOf(characters);
  }

  private staysAsWritten(node: Atom, characters: Characters): boolean {
    const { raw } = node;
    if (!COMMON_SYNTAX.test(raw) || SET_OPERATORS.test(raw) || /^(\.|\[\^?\])$/.test(raw)) return false;
    // In Python, `\d` and `\w` match the digits and letters of every script.
    if (/\\[dw]/.test(raw) && (this.deciding || raw.startsWith('[^'))) return false;
    return isPattern(raw) && String(matchedBy(node, 'u').characters) === String(characters);
  }

  private oneOf(given: Characters): string {
    // Go cannot name half of a surrogate pair, and JavaScript without flags needs both to match an astral character.
    const set = includesAll(given, ASTRAL) && !this.deciding ? unionOf(given, SURROGATES) : given;
    const others = complementOf(set);
    if (!set.length || !others.length) return set.length ? ANY : '[^\\s\\S]';
    if (includesAll(set, ASTRAL) && !namesSurrogate(others)) return `[^${classInside(others)}]`;
    if (namesSurrogate(set)) throw new Inexpressible();
    const [[first, last]] = set;
    return set.length === 1 && first === last ? escapeText(String.fromCodePoint(first)) : `[${classInside(set)}]`;
  }

  private repetition(node: AST.Quantifier, repeats: number): string {
    const { element, min, max } = node;
    if (element.type === 'Assertion' || element.type === 'Backreference') return this.element(element, repeats);
    const count = Math.max(1, max === Infinity ? min : max);
    const lossesBefore = this.losses;
    const repeated = this.element(element, count > repeats ? repeats : Math.floor(repeats / count));
    // The dropped part may have told one repetition from the next. Without it, a match could take exponential time.
    if (max > 1 && !isAtom(element) && this.losses > lossesBefore) return `${this.oneOf(heldBy(element, this.flags))}*`;
    if (count > repeats) return this.losing(`${repeated}${min > 0 ? '+' : '*'}`);
    // Go takes a count with a leading zero for text.
    return repeated + node.raw.slice(element.raw.length).replace(/\d+/g, (digits) => String(Number(digits)));
  }

  private assertion(node: AST.Assertion): string {
    // Go cannot look around, and at `\b` Python and Java know more letters than JavaScript does.
    if (node.kind !== 'start' && node.kind !== 'end') return this.losing('');
    if (!this.flags.includes('m')) return node.raw;
    // At the edge of the expression, the line break may as well be part of the match.
    const { elements, parent } = node.parent as AST.Alternative;
    const atEdge = node.kind === 'end' ? elements.at(-1) === node : elements[0] === node && !this.flags.includes('y');
    return atEdge && parent.type === 'Pattern' ? `(?:${node.raw}|${this.oneOf(LINE_BREAKS)})` : this.losing('');
  }
}
