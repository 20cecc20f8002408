// Tells the words in a schema that only explain from those that state a rule.
import { mapSubschemas, type JsonSchema } from '../../wire/index.js';

const WORDING = ['title', 'description', 'examples', 'example'];

/** How the generator begins to tell of a rule that no keyword can state. Frozen folders hold these, so only add. */
const RULE_OPENINGS = [
  'Checked after trimming or a change of case',
  'Checked after a change',
  'Checked only under a condition',
  'Checked as an accessor returns it',
  'Checked as a (?:type|class) that depends on the object',
  'The server also checks',
  'The server refuses every such object',
  'A date, with or without a time',
];

/** An author's own description is a paragraph of its own, so the generator's words run to the end of the line. */
const RULE_TEXT = new RegExp(`(?:${RULE_OPENINGS.join('|')}).*`, 'g');

const rulesNamedIn = (description: unknown): string =>
  typeof description === 'string' ? (description.match(RULE_TEXT) ?? []).join(' ') : '';

/** The schema less its titles and examples, and with no more of each description than names a rule. */
export function withoutWording(schema: JsonSchema): JsonSchema {
  const kept = Object.entries(mapSubschemas(schema, withoutWording)).filter(([keyword]) => !WORDING.includes(keyword));
  const rules = rulesNamedIn(schema.description);
  return { ...Object.fromEntries(kept), ...(rules && { description: rules }) };
}
