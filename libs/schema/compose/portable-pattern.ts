import type { AST } from '@eslint-community/regexpp';
import { regexpp } from '../../on-demand/index.cjs';
import type { JsonSchema } from '../../wire/index.js';
import { charactersOf, classInside, complementOf, includesAll, LINE_BREAKS, unionOf } from './characters.js';
import { heldBy, Inexpressible, isAtom } from './matched-characters.js';
import { meet } from './meet.js';
import { MOST_REPEATS, PatternWriter } from './pattern-writer.js';

export interface Portable {
  schema: JsonSchema;
  /** It accepts more than what it was made from. */
  loose: boolean;
}

const GIVEN_UP: Portable = { schema: {}, loose: true };
const SURROGATE = /[\ud800-\udfff]|\\ud[89a-f]/i;
const UNESCAPED_END = /^(?:\\.|\[(?:\\.|[^\\\]])*\]|[^\\[$])*\$/s;

/** Before one of these at the end of a text, `$` matches in Java, and before `\n` in Python. */
const LAST_BREAKS = unionOf(LINE_BREAKS, charactersOf('\x85'));

const known = new Map<string, Portable>();

/**
 * Keywords that accept each text that the expression matches, in JavaScript with the `u` flag, Python, Java and Go.
 * `deciding` is for a place where a match can refuse a value, as under `not`. There only a result that is not loose will do.
 */
export function portablePattern(regExp: RegExp, deciding = false): Portable {
  const key = `${String(regExp)} ${deciding}`;
  const portable = known.get(key) ?? translated(regExp, deciding);
  known.set(key, portable);
  return portable;
}

function translated(regExp: RegExp, deciding: boolean): Portable {
  if (!/[uv]/.test(regExp.flags) && SURROGATE.test(regExp.source)) return GIVEN_UP;
  try {
    const { alternatives } = regexpp().parseRegExpLiteral(regExp).pattern;
    return keywordsFor(alternatives, regExp.sticky, regExp.flags, deciding);
  } catch (error) {
    if (error instanceof Inexpressible) return GIVEN_UP;
    throw error;
  }
}

const allOf = (parts: Portable[]): Portable => ({
  schema: parts.reduce<JsonSchema>((all, { schema }) => meet(all, schema), {}),
  loose: parts.some(({ loose }) => loose),
});

const matching = (pattern: string, { losses }: PatternWriter): Portable => ({
  schema: pattern === '' || pattern === '^' ? {} : { pattern },
  loose: losses > 0,
});

const isLookahead = (node: AST.Element): node is AST.LookaheadAssertion =>
  node.type === 'Assertion' && node.kind === 'lookahead';

const isEdge = (node: AST.Element | undefined, kind: 'start' | 'end', flags: string): boolean =>
  node?.type === 'Assertion' && node.kind === kind && !flags.includes('m');

/** `atStart` if the match has to begin where the text does. */
function keywordsFor(alternatives: AST.Alternative[], atStart: boolean, flags: string, deciding: boolean): Portable {
  const writer = new PatternWriter(flags, deciding);
  if (alternatives.length > 1) {
    const choice = writer.choice(alternatives);
    return matching(atStart ? `^(?:${choice})` : choice, writer);
  }
  const [{ elements }] = alternatives;
  if (isEdge(elements[0], 'start', flags)) return fromStart(elements.slice(1), flags, deciding);
  if (atStart) return fromStart(elements, flags, deciding);
  // A lookahead's position cannot be stated, but what it looks for must still be somewhere in the text.
  const sought = elements.filter(isLookahead).filter(({ negate }) => !negate);
  return allOf([
    matching(writer.sequence(elements), writer),
    ...sought.map((node) => keywordsFor(node.alternatives, false, flags, deciding)),
  ]);
}

/** A lookahead at the start of the text says what a pattern of its own does. */
function fromStart(elements: AST.Element[], flags: string, deciding: boolean): Portable {
  const firstOther = elements.findIndex((element) => !isLookahead(element));
  const rest = firstOther < 0 ? [] : elements.slice(firstOther);
  const lookaheads = elements.slice(0, elements.length - rest.length).filter(isLookahead);
  const isOneLine = (): boolean =>
    isEdge(rest.at(-1), 'end', flags) &&
    rest.every((element) => includesAll(complementOf(LAST_BREAKS), heldBy(element, flags)));

  return allOf([
    withLengths(rest, flags, deciding),
    ...lookaheads.map(({ alternatives, negate }) =>
      negate
        ? refusing(keywordsFor(alternatives, true, flags, true), isOneLine)
        : keywordsFor(alternatives, true, flags, deciding),
    ),
  ]);
}

/** A count that is too high for Go becomes a length, where it counts the characters of the whole text. */
function withLengths(elements: AST.Element[], flags: string, deciding: boolean): Portable {
  const writer = new PatternWriter(flags, deciding);
  const [run, end] = elements;
  const countsAll = elements.length === 2 && isEdge(end, 'end', flags) && run.type === 'Quantifier';
  if (!countsAll || !isAtom(run.element) || (run.max === Infinity ? run.min : run.max) <= MOST_REPEATS) {
    return matching(`^${writer.sequence(elements)}`, writer);
  }
  const { schema, loose } = matching(`^${writer.sequence([run.element])}*$`, writer);
  const lengths = { ...(run.min > 0 && { minLength: run.min }), ...(run.max < Infinity && { maxLength: run.max }) };
  return { schema: { ...schema, ...lengths }, loose };
}

function refusing({ schema, loose }: Portable, isOneLine: () => boolean): Portable {
  // A lookahead inside a negative one is too rare to follow.
  if (loose || schema.allOf || schema.not) return GIVEN_UP;
  const refused: JsonSchema = { type: 'string', ...schema };
  if (!UNESCAPED_END.test(schema.pattern ?? '') || isOneLine()) return { schema: { not: refused }, loose: false };
  // Python and Java find a `$` in more places, so a text that ends in a line break is left to the server.
  return { schema: { not: { ...refused, not: { pattern: `[${classInside(LAST_BREAKS)}]$` } } }, loose: true };
}
