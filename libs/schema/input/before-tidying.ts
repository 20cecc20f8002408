import type { JsonSchema } from '../../wire/index.js';
import { assertionsIn, classInside, isOpen, keeping, sameJson, WHITE_SPACE } from '../compose/index.js';
import { isTrimming, type TextMethod } from '../source/index.js';
import { beforeCaseChange, isCaseChange } from './before-case-change.js';
import type { PropertyStage } from './journey.js';
import { tidyingOf, type Tidying } from './tidying.js';
import { mayPassSent } from './verdict.js';

/** Beyond ASCII anything may happen: the Kelvin sign becomes `k`, and `ß` becomes `SS`. */
const BEYOND_ASCII = '[^\\x00-\\x7f]';

const SPACE = classInside(WHITE_SPACE);
export const NOT_BLANK = `[^${SPACE}]`;
const [LEADING_SPACE, TRAILING_SPACE] = [`^[${SPACE}]`, `[${SPACE}]$`];

/** Patterns that find every text that a method may change, ASCII letters aside. */
const CHANGED: Record<TextMethod, string[]> = {
  trim: [LEADING_SPACE, TRAILING_SPACE],
  trimStart: [LEADING_SPACE],
  trimEnd: [TRAILING_SPACE],
  toLowerCase: [BEYOND_ASCII],
  toUpperCase: [BEYOND_ASCII],
  normalize: [BEYOND_ASCII],
};

const tidyingsAt = ({ member }: PropertyStage): Tidying[] =>
  member.transforms.flatMap(({ transformFn }) => tidyingOf(transformFn) ?? []);

const methodsAt = (step: PropertyStage): TextMethod[] => tidyingsAt(step).flatMap(({ methods }) => methods);

/** What holds of the text that is sent, whether it is tidy or not. */
function lengthsOf({ minLength, maxLength }: JsonSchema, methods: TextMethod[], takesBlank: boolean): JsonSchema {
  const lengths: JsonSchema = {};
  if (minLength && !takesBlank) {
    lengths.minLength = methods.every(isTrimming) ? minLength : 1;
    if (methods.some(isTrimming)) lengths.pattern = NOT_BLANK;
  }
  if (maxLength !== undefined && methods.every(isCaseChange)) lengths.maxLength = maxLength;
  return lengths;
}

/** `beforeMethods` for a class's transforms. */
export function beforeTidying(schema: JsonSchema, steps: PropertyStage[]): JsonSchema {
  const takes = (text: string): boolean => steps.every((step) => mayPassSent(step, text));
  const takesEmpty = steps.flatMap(tidyingsAt).some(({ dropsEmpty }) => dropsEmpty) && takes('');
  const takesBlank = takesEmpty || (steps.flatMap(methodsAt).some(isTrimming) && takes(' '));
  return beforeMethods(schema, steps.map(methodsAt), { takesEmpty, takesBlank });
}

/** The schema of text before it is tidied. Its first branch has the rules, which text that is tidy has to pass. */
export function beforeMethods(
  schema: JsonSchema,
  byPipe: TextMethod[][],
  { takesEmpty = false, takesBlank = false } = {},
): JsonSchema {
  const methods = byPipe.flat();
  const always: JsonSchema = { type: 'string', ...lengthsOf(schema, methods, takesBlank) };
  const rules = keeping(assertionsIn(schema), (keyword) => schema[keyword] !== always[keyword]);
  if (isOpen(rules)) return always;

  // Under several pipes, the rules of each may see another case.
  const [change, ...others] = new Set(byPipe.map((own) => own.findLast(isCaseChange)));
  const inAnyCase = others.length > 0 ? undefined : change ? beforeCaseChange(rules, change) : rules;
  const changed = new Set([
    ...Object.entries(CHANGED).flatMap(([method, found]) => (methods.includes(method as TextMethod) ? found : [])),
    ...(inAnyCase ? [] : [others.length > 0 ? '[A-Za-z]' : change === 'toLowerCase' ? '[A-Z]' : '[a-z]']),
    ...(takesEmpty ? ['^$'] : []),
  ]);
  const recased = inAnyCase && !sameJson(inAnyCase, rules) ? [inAnyCase] : [];
  return { ...always, anyOf: [rules, ...recased, { pattern: [...changed].join('|') }] };
}
