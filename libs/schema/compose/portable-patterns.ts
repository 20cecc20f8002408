import { mapSubschemas, type JsonSchema } from '../../wire/index.js';
import { IN_PLACE, keeping } from './keywords.js';
import { meet } from './meet.js';
import { portablePattern, type Portable } from './portable-pattern.js';

/** The expression that the server runs for a pattern. Undefined if there is no telling. */
type RegExpOf = (pattern: string) => RegExp | undefined;

const NOTE = 'The server also checks a pattern.';

/** Keywords under which a match can refuse a value, each with the keywords that go if it cannot be stated exactly. */
const DECIDING = new Map([
  ['not', ['not']],
  ['if', ['if', 'then', 'else']],
  ['oneOf', ['oneOf']],
  ['contains', ['maxContains']],
]);

/** The schema, saying so if it is loose. An author's own description stays a paragraph of its own. */
export const noted = ({ schema, loose }: Portable): JsonSchema =>
  loose ? { ...schema, description: [schema.description, NOTE].filter(Boolean).join('\n\n') } : schema;

/** A schema with keywords in the place of its own pattern. */
export function replacingPattern(schema: JsonSchema, keywords: JsonSchema): JsonSchema {
  const { pattern, ...others } = keywords;
  const replaced = keeping({ ...schema, pattern }, (keyword) => keyword !== 'pattern' || pattern !== undefined);
  return meet(replaced, others);
}

/** A key of `patternProperties` is kept only if one pattern states it exactly: a looser one would refuse more members. */
function withPortableNames(schema: JsonSchema, regExpOf: RegExpOf): Portable {
  if (!schema.patternProperties) return { schema, loose: false };
  const entries = Object.entries(schema.patternProperties).map(([source, member]) => {
    const regExp = regExpOf(source);
    const portable = regExp && portablePattern(regExp, true);
    const { pattern = '', ...others } = portable?.schema ?? {};
    return portable?.loose === false && !Object.keys(others).length ? ([pattern, member] as const) : undefined;
  });
  const kept = entries.filter((entry) => entry !== undefined);
  const renamed = { ...schema, patternProperties: Object.fromEntries(kept) };
  if (kept.length === entries.length) return { schema: renamed, loose: false };
  return { schema: keeping(renamed, (keyword) => !/^(additional|unevaluated)Properties$/.test(keyword)), loose: true };
}

/**
 * The schema with every pattern in it made portable. A member or an item that became loose says so itself, and `loose`
 * is left for the caller to say.
 */
export function portablePatterns(given: JsonSchema, regExpOf: RegExpOf, deciding = false): Portable {
  const loosened = new Set<string>();
  const inner = mapSubschemas(given, (subschema, keyword) => {
    const decides = deciding || (DECIDING.has(keyword) && (keyword !== 'contains' || 'maxContains' in given));
    const portable = portablePatterns(subschema, regExpOf, decides);
    if (!decides && !IN_PLACE.has(keyword)) return noted(portable);
    if (portable.loose) loosened.add(keyword);
    return portable.schema;
  });
  const lost = [...loosened].flatMap((keyword) => DECIDING.get(keyword) ?? []);
  const kept = keeping(inner, (keyword) => !lost.includes(keyword));
  // Loose branches may overlap.
  const named = withPortableNames(lost.includes('oneOf') ? meet(kept, { anyOf: inner.oneOf }) : kept, regExpOf);
  const loose = loosened.size > 0 || named.loose;
  if (given.pattern === undefined) return { schema: named.schema, loose };

  const regExp = regExpOf(given.pattern);
  const own = regExp ? portablePattern(regExp, deciding) : { schema: {}, loose: true };
  return { schema: replacingPattern(named.schema, own.schema), loose: loose || own.loose };
}
