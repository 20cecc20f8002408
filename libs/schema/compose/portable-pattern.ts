import { parseRegExpLiteral, type AST } from '@eslint-community/regexpp';
import { characterClassOf, classCharacter, escapeText, otherCases } from './characters.js';

const LINE_BREAK = '[\\n\\r\\u2028\\u2029]';
const SURROGATE = /[\ud800-\udfff]|\\ud[89a-f]/i;
/** Escapes that are valid with and without the `u` flag, and mean something else. */
const UNICODE_ONLY = /\\[pPu]\{/;

class Inexpressible extends Error {}

const patterns = new Map<string, string | undefined>();

/** A JSON Schema pattern is read with the `u` flag and no other. Undefined if none matches the same texts. */
export function portablePattern(regex: RegExp): string | undefined {
  const key = String(regex);
  if (!patterns.has(key)) patterns.set(key, translate(regex));
  return patterns.get(key);
}

function translate(regex: RegExp): string | undefined {
  const { source, flags } = regex;
  const unicode = /[uv]/.test(flags);
  if (!unicode && SURROGATE.test(source)) return undefined;
  if (!/[imsvy]/.test(flags) && (unicode || !UNICODE_ONLY.test(source)) && isValid(source)) return source;
  try {
    const body = choice(parseRegExpLiteral(regex).pattern.alternatives, flags);
    const pattern = regex.sticky ? `^(?:${body})` : body;
    return isValid(pattern) ? pattern : undefined;
  } catch (error) {
    if (error instanceof Inexpressible) return undefined;
    throw error;
  }
}

function isValid(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern, 'u'));
  } catch {
    return false;
  }
}

const choice = (alternatives: AST.Alternative[], flags: string): string =>
  alternatives.map(({ elements }) => elements.map((element) => write(element, flags)).join('')).join('|');

function write(node: AST.Element, flags: string): string {
  switch (node.type) {
    case 'Character': {
      const character = String.fromCodePoint(node.value);
      const others = otherCases(escapeText(character), flags);
      return others.length ? `[${characterClassOf([character, ...others])}]` : escapeText(character);
    }
    case 'CharacterClass': {
      const inside = node.elements.map(classElement).join('');
      return `[${node.negate ? '^' : ''}${inside}${characterClassOf(otherCases(`[${inside}]`, flags))}]`;
    }
    case 'CharacterSet': {
      if (node.kind === 'any') return flags.includes('s') ? '[\\s\\S]' : '.';
      const others = node.kind === 'property' ? otherCases(node.raw, flags) : [];
      return others.length ? `[${node.raw}${characterClassOf(others)}]` : node.raw;
    }
    case 'Quantifier': {
      const repeated = write(node.element, flags);
      return (
        (node.element.type === 'Assertion' ? `(?:${repeated})` : repeated) + node.raw.slice(node.element.raw.length)
      );
    }
    case 'CapturingGroup':
      return `(${node.name === null ? '' : `?<${node.name}>`}${choice(node.alternatives, flags)})`;
    case 'Group':
      if (node.modifiers) break;
      return `(?:${choice(node.alternatives, flags)})`;
    case 'Backreference':
      if (flags.includes('i')) break;
      return `(?:${node.raw})`;
    case 'Assertion':
      return assertion(node, flags);
  }
  throw new Inexpressible();
}

function assertion(node: AST.Assertion, flags: string): string {
  if (node.kind === 'lookahead' || node.kind === 'lookbehind') {
    return `(?${node.kind === 'lookbehind' ? '<' : ''}${node.negate ? '!' : '='}${choice(node.alternatives, flags)})`;
  }
  if (node.kind === 'word' || !flags.includes('m')) return node.raw;
  return node.kind === 'start' ? `(?<=^|${LINE_BREAK})` : `(?=$|${LINE_BREAK})`;
}

function classElement(node: AST.CharacterClassElement): string {
  if (node.type === 'Character') return classCharacter(node.value);
  if (node.type === 'CharacterClassRange') return `${classCharacter(node.min.value)}-${classCharacter(node.max.value)}`;
  if (node.type === 'CharacterSet') return node.raw;
  throw new Inexpressible();
}
