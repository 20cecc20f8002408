// Within ASCII, a change of case turns each character into exactly one. So rules for the text after the change can be
// rewritten as rules for the text that is sent.
import type { AST } from '@eslint-community/regexpp';
import { regexpp } from '../../on-demand/index.cjs';
import type { JsonSchema } from '../../wire/index.js';
import { escapeText, meet } from '../compose/index.js';

type CaseChange = 'toLowerCase' | 'toUpperCase';

export const isCaseChange = (method: string): method is CaseChange => ['toLowerCase', 'toUpperCase'].includes(method);

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
const CASELESS_FORMATS = ['email', 'uuid', 'hostname', 'ipv4', 'ipv6', 'date'];

const escaped = (character: string): string =>
  /[ -~]/.test(character)
    ? character.replace(/[\\^[\]&-]/, (special) => (special === '&' ? '\\x26' : `\\${special}`))
    : `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;

/** `characterClassOf` spells `&`, tabs and line breaks differently, so using it here would change published patterns. */
function asciiClassOf(has: (character: string) => boolean): string {
  // Each ASCII character in the class becomes a `+`, so that three or more in a row are a range.
  const runs = ASCII.map((character) => (has(character) ? '+' : ' '))
    .join('')
    .matchAll(/\+{3,}|\+/g);
  const ranges = [...runs].map(({ index, 0: run }) =>
    [...new Set([ASCII[index], ASCII[index + run.length - 1]])].map(escaped).join('-'),
  );
  return ranges.length > 0 ? `[${ranges.join('')}]` : '[^\\x00-\\x7f]';
}

function patternBefore(pattern: string, change: CaseChange): string | undefined {
  const atoms: AST.Node[] = [];
  let refersBack = false;
  const add = (node: AST.Node): void => {
    if (!node.parent?.type.startsWith('CharacterClass')) atoms.push(node);
  };
  const { RegExpParser, visitRegExpAST } = regexpp();
  visitRegExpAST(new RegExpParser().parsePattern(pattern, 0, pattern.length, { unicode: true }), {
    onCharacterEnter: add,
    onCharacterSetEnter: add,
    onCharacterClassEnter: add,
    onBackreferenceEnter: () => (refersBack = true),
  });
  if (refersBack) return undefined;
  return atoms.reduceRight((written, { raw, start, end }) => {
    const atom = new RegExp(raw, 'u');
    const matches = (character: string): boolean => atom.test(character[change]());
    if (ASCII.every((character) => matches(character) === atom.test(character))) return written;
    return written.slice(0, start) + asciiClassOf(matches) + written.slice(end);
  }, pattern);
}

function keywordBefore(keyword: string, value: unknown, change: CaseChange): JsonSchema | undefined {
  switch (keyword) {
    case 'type':
    case 'minLength':
    case 'maxLength':
      return { [keyword]: value };
    case 'format':
      return CASELESS_FORMATS.includes(value as string) ? { format: value as string } : undefined;
    case 'pattern': {
      const pattern = patternBefore(value as string, change);
      return pattern === undefined ? undefined : { pattern };
    }
    case 'const':
    case 'enum': {
      const texts = [value].flat().map((text) => escapeText(String(text)));
      return keywordBefore('pattern', `^(?:${texts.join('|')})$`, change);
    }
    case 'allOf':
    case 'anyOf': {
      const parts = (value as JsonSchema[]).map((part) => beforeCaseChange(part, change));
      return parts.every((part) => part !== undefined) ? { [keyword]: parts } : undefined;
    }
  }
  return undefined;
}

/** Accepts the ASCII text that passes these rules after the change. Undefined where that cannot be said. */
export function beforeCaseChange(rules: JsonSchema, change: CaseChange): JsonSchema | undefined {
  const parts = Object.entries(rules).map(([keyword, value]) => keywordBefore(keyword, value, change));
  return parts.every((part) => part !== undefined) ? parts.reduce((all, part) => meet(all, part), {}) : undefined;
}
