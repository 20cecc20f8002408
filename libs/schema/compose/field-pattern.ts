import type { AST } from '@eslint-community/regexpp';
import { regexpp } from '../../on-demand/index.cjs';
import { isPattern } from '../../wire/index.js';
import {
  ANY,
  ASTRAL,
  classInside,
  complementOf,
  escapeText,
  includesAll,
  SURROGATES,
  unionOf,
  without,
  type Characters,
} from './characters.js';
import { isAtom, matchedBy, type Atom } from './matched-characters.js';

/** A schema's pattern, for a form's field. */
export interface FieldPattern {
  /** It is anchored, and accepts each text that the pattern does: without flags, with `u`, and with HTML's `v`. */
  source: string;
  /** Each character of a text that it accepts is one UTF-16 unit. */
  isOneUnitEach: boolean;
}

const PAIR = '[\\ud800-\\udbff][\\udc00-\\udfff]';

/** The `v` flag reserves more characters in a class. */
const inside = (set: Characters): string => classInside(set).replace(/[(){}/|]/g, '\\$&');

const hasAstral = (set: Characters): boolean => !includesAll(complementOf(ASTRAL), set);

/** Without flags, a class sees an astral character as two. One that has some of them is given all. */
function spelt(node: Atom, set: Characters): string {
  if (node.type === 'Character') {
    const text = escapeText(String.fromCodePoint(node.value));
    return hasAstral(set) ? `(?:${text})` : text;
  }
  if (!hasAstral(set)) return /^\\[dws]$/.test(node.raw) ? node.raw : `[${inside(without(set, SURROGATES))}]`;
  const others = complementOf(unionOf(set, ASTRAL, SURROGATES));
  const isUncounted = node.parent.type === 'Quantifier' && node.parent.max === Infinity;
  if (isUncounted) return others.length > 0 ? `[^${inside(others)}]` : ANY;
  return `(?:[^${inside(unionOf(others, SURROGATES))}]|${PAIR})`;
}

const isEdge = (node: AST.Element | undefined, kind: 'start' | 'end'): boolean =>
  node?.type === 'Assertion' && node.kind === kind;

/** Undefined for a pattern that looks for what must not be there, since to match more would then refuse more. */
export function fieldPattern(pattern: string): FieldPattern | undefined {
  if (!isPattern(pattern) || /\(\?<?!/.test(pattern)) return undefined;
  const { RegExpParser, visitRegExpAST } = regexpp();
  const tree = new RegExpParser().parsePattern(pattern, 0, pattern.length, { unicode: true });
  let [source, end, holdsAstral] = ['', 0, false];
  function respell(node: Atom): void {
    if (isAtom(node.parent)) return;
    const { characters } = matchedBy(node, 'u');
    source += pattern.slice(end, node.start) + spelt(node, characters);
    end = node.end;
    holdsAstral ||= hasAstral(characters);
  }
  visitRegExpAST(tree, {
    onCharacterEnter: (node) => node.parent.type !== 'CharacterClassRange' && respell(node),
    onCharacterClassEnter: respell,
    onCharacterSetEnter: respell,
  });
  source += pattern.slice(end);

  const [{ elements }, ...others] = tree.alternatives;
  const isAnchored = others.length === 0 && isEdge(elements[0], 'start') && isEdge(elements.at(-1), 'end');
  return {
    source: isAnchored ? source : `^${ANY}*?(?:${source})${ANY}*$`,
    isOneUnitEach: isAnchored && !holdsAstral,
  };
}
