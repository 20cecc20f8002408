// One property has two schemas: one where its condition or transform was read, and a looser one where it was not.
// Both still tell its rules, which is how a change of rules is told from a change of build.
import { isRecord, type JsonSchema } from '../../wire/index.js';
import { acceptsNull, isOpen, keeping, orNull } from '../compose/index.js';
import { NOT_BLANK } from '../input/before-tidying.js';

export type Pair = [JsonSchema, JsonSchema];

const UNREAD = /Checked (?:only under a condition|after a change)/;
const TIDIED = /Checked after trimming/;
const CHECKED_LATER = /Checked (?:after|only) [^.]*\.(?: Rules: ([^.]*)\.)?/;

const says = (pattern: RegExp, { description = '' }: JsonSchema): boolean => pattern.test(description);

const isHint = ({ anyOf }: JsonSchema): boolean => anyOf?.length === 2 && isOpen(anyOf[1]);

/** A branch for what a condition lets pass unchecked. */
const isExemption = (branch: JsonSchema): boolean =>
  isOpen(branch) || branch.type === 'null' || (branch.enum?.length === 1 && !branch.enum[0]);

const isForUntidyText = (branch: JsonSchema | undefined): boolean => Object.keys(branch ?? {}).join() === 'pattern';

/** Takes the rules out of the choices that stand around them. */
function unwrapped(schema: JsonSchema, tidied: boolean): JsonSchema {
  const { anyOf: [first, ...others] = [], ...rest } = schema;
  if (!first) return schema;
  const isTidying = tidied && isForUntidyText(others.at(-1));
  const kept = isTidying ? [] : others.filter((branch) => !isExemption(branch));
  if (kept.length > 0) return { ...rest, anyOf: [first, ...kept] };
  const description = [first.description, rest.description].filter(Boolean).join(' ');
  return unwrapped({ ...rest, ...first, description }, tidied && !isTidying);
}

function rulesIn(schema: JsonSchema): JsonSchema {
  const { description = '', ...rules } = unwrapped(schema, says(TIDIED, schema));
  // Trimming adds this one.
  if (rules.pattern === NOT_BLANK) delete rules.pattern;
  return { ...orNull(rules), description: description.replace(CHECKED_LATER, '').replace(/ +/g, ' ').trim() };
}

/** What both say of an input. Undefined unless one of them is unread. */
export function commonInput(pair: Pair): Pair | undefined {
  const unread = pair.filter((schema) => says(UNREAD, schema));
  if (unread.length === 0) return undefined;
  const labels = pair.map(({ description = '' }) => CHECKED_LATER.exec(description)?.[1]);
  return pair.map((schema, side): JsonSchema => {
    const rules = rulesIn(schema);
    // Where `@JSONSchema` tightens an unread property, it takes the place of the rules.
    const shown = unread.every(isHint)
      ? rules
      : { description: /The server also checks.*/.exec(rules.description!)?.[0] };
    return labels.includes(undefined) ? shown : { ...shown, $comment: labels[side] };
  }) as Pair;
}

/** The schema less the keywords that the looser one lacks. */
function asLooseAs(schema: JsonSchema, loose: JsonSchema): JsonSchema {
  const kept = keeping(schema, (keyword) => keyword in loose);
  // Only a rule says that a number is whole.
  if (kept.type) kept.type = [kept.type].flat().map((type) => (type === 'integer' ? 'number' : type));
  for (const keyword of ['items', 'additionalProperties']) {
    const [inner, looser] = [kept[keyword], loose[keyword]];
    if (isRecord(inner) && isRecord(looser)) kept[keyword] = asLooseAs(inner, looser);
  }
  return kept;
}

/** What both say of an output. Under an unread condition, that may be null and shows no rules. */
export function commonOutput(pair: Pair, unreadSide: number): Pair | undefined {
  if (!acceptsNull(pair[unreadSide])) return undefined;
  const rules = pair.map(rulesIn);
  return rules.map((schema) => asLooseAs(schema, rules[unreadSide])) as Pair;
}
