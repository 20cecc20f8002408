import { mapSubschemas, memoized, type JsonSchema } from '../../wire/index.js';
import { annotationsIn, assertionsIn, keeping, meet, portableSchema } from '../compose/index.js';
import { beforeMethods } from '../input/before-tidying.js';
import { messagesFor, withMessages, withNames } from '../notes.js';
import type { Branch } from './branch.js';
import type { Converted } from './converted.js';
import type { Marked } from './marks.js';

const ANY_DATE = 'A date, with or without a time.';

const withoutMarks = (schema: Marked): JsonSchema =>
  keeping(schema, (keyword) => !keyword.startsWith('$') || keyword === '$ref' || keyword === '$defs');

/** As for a class: what a function reads first may be anything, and a form draws the first branch. */
function loosened(given: Marked, regExps: Converted['regExps'], isRoot = false): JsonSchema {
  const { $native, $coerces, $rewritten, $tidied, $messages = [], $names = [] } = given;
  let schema = withoutMarks(mapSubschemas(given, (inner) => loosened(inner, regExps)));
  if ($native === 'date' && $coerces) schema = { description: ANY_DATE, ...keeping(schema, (key) => key !== 'format') };
  const asSent = (checked: JsonSchema): JsonSchema => {
    if (!$tidied || checked.type !== 'string') return checked;
    const rules = portableSchema(checked, regExps);
    return { ...annotationsIn(rules), ...beforeMethods(rules, [$tidied]) };
  };
  const messages = $messages.flatMap(([pattern, message]) => messagesFor(asSent({ type: 'string', pattern }), message));
  schema = withNames(withMessages(asSent(schema), messages), $names);
  return $rewritten && !isRoot ? { ...annotationsIn(schema), anyOf: [assertionsIn(schema), {}] } : schema;
}

/** What a request may hold. */
export const publishedInput = memoized(({ schema, regExps }: Converted): JsonSchema =>
  portableSchema(loosened(schema, regExps, true), regExps),
);

const SCALAR_RULES = /^(enum|const|format|pattern|m(in|ax)Length|(exclusiveM|m)(in|ax)imum|multipleOf)$/;

/** The rules for a string, a number, a boolean or null. */
export const publishedScalar = memoized(({ parts, type, tree }: Branch): JsonSchema => {
  const rules = parts.map((part) =>
    portableSchema(
      { ...(type && { type }), ...keeping(part, (key) => SCALAR_RULES.test(key)) },
      tree.converted.regExps,
    ),
  );
  return rules.reduce((all, more) => meet(all, more));
});
