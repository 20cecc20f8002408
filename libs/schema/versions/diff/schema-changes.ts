import type { JsonSchema } from '../../../wire/index.js';
import { canonical } from '../canonical.js';
import { metaSchemaErrorIn } from '../lenient-ajv.js';
import { unlimited } from '../limit.js';
import type { Change } from './change.js';
import { textOf, type Gap } from './gap.js';
import { Inclusion } from './inclusion.js';
import { withComparablePatterns } from './patterns.js';
import { SchemaDocument } from './schema-document.js';

export type Direction = 'input' | 'output';

/** An input breaks clients when it accepts less than before, and an output when it allows more. */
export function schemaChanges(
  name: string,
  before: JsonSchema,
  after: JsonSchema,
  direction: Direction,
  limit = unlimited,
): Change[] {
  if (canonical(before, 'schema') === canonical(after, 'schema')) return [];
  const subject = `${direction} ${name}`;
  const gaps = (innerIsOld: boolean, listing: boolean): Gap[] => {
    const [old, current] = [before, after].map((schema) => new SchemaDocument(withComparablePatterns(schema)));
    const [inner, outer] = innerIsOld ? [old, current] : [current, old];
    return new Inclusion(inner, outer, innerIsOld, listing).gapsAt('', [inner.root], [outer.root]);
  };
  const change = ({ path, message, unjudged }: Gap, breaking: boolean): Change => ({
    effect: breaking ? (unjudged ? 'unjudged' : 'breaking') : 'compatible',
    subject,
    message: path ? `${path.replace(/^\./, '')}: ${message}` : message,
  });

  try {
    for (const schema of [before, after]) requireValid(schema);
    const breaks = limit(() => gaps(direction === 'input', false));
    const reported = new Set(breaks.map(textOf));
    const others = limit(() => gaps(direction !== 'input', true)).filter((each) => !reported.has(textOf(each)));
    const changes = [...breaks.map((each) => change(each, true)), ...others.map((each) => change(each, false))];
    return changes.length > 0 ? changes : [{ effect: 'cosmetic', subject, message: 'says the same in other words' }];
  } catch (error) {
    // A schema that is invalid, or too tangled, must not hide the changes in the others.
    return [{ effect: 'unjudged', subject, message: `changed, and ${(error as Error).message}` }];
  }
}

function requireValid({ $schema, ...rules }: JsonSchema): void {
  const error = metaSchemaErrorIn(rules);
  if (error) throw new Error(`one of the two is no valid schema: ${error}`);
}

export const acceptsNothingSent = (schema: JsonSchema): boolean => {
  try {
    return new SchemaDocument(schema).accepts(schema, {});
  } catch {
    return false;
  }
};
