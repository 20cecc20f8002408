// Earlier generations wrote patterns for JavaScript alone. Writing one for every language changes no rule.
import { isPattern, mapSubschemas, type JsonSchema } from '../../../wire/index.js';
import { portablePattern, replacingPattern, type Portable } from '../../compose/index.js';

const portableOf = (pattern: unknown): Portable | undefined =>
  typeof pattern === 'string' && isPattern(pattern) ? portablePattern(new RegExp(pattern, 'u')) : undefined;

/** The schema with each pattern in its portable form, where that says the same. */
export function withComparablePatterns(given: JsonSchema): JsonSchema {
  const schema = mapSubschemas(given, withComparablePatterns);
  const portable = portableOf(schema.pattern);
  return portable?.loose === false ? replacingPattern(schema, portable.schema) : schema;
}

/** Whether every text that matches the given patterns matches the wanted one, as far as their spelling shows. */
export const impliesPattern = (wanted: unknown, given: unknown[]): boolean =>
  given.some((pattern) => pattern === wanted || portableOf(pattern)?.schema.pattern === wanted);
