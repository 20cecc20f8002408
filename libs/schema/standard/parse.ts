import { then, type MaybePromise } from '../../wire/index.js';
import type { Class } from '../class.js';
import { fromWire, type Reading, type TextReader } from './from-wire.js';
import { ruleOfIssue } from './issue-rule.js';
import { standardSchemaOf } from './schema-type.js';
import { stepsOf, type Parsed, type StandardSchema } from './standard-schema.js';
import { validate } from './zod.js';

/** Converts and parses. A message that asks for a `Date` or a BigInt is replaced, since no client can send those. */
export function parse(schema: StandardSchema, value: unknown, reading: Reading): MaybePromise<Parsed> {
  const complaints = new Map<string, string>();
  return then(validate(schema, fromWire(schema, value, reading, complaints)), (parsed) => {
    if (!parsed.issues) return parsed;
    // ArkType's list is of a class of its own, and its issues have getters.
    const issues = Array.from(parsed.issues, (issue) => {
      const path = stepsOf(issue);
      return {
        path,
        ...ruleOfIssue(issue),
        keys: issue.keys,
        message: complaints.get(path.join('/')) ?? issue.message,
      };
    });
    return { issues };
  });
}

/** The same for a class, or a list of it. As with any DTO, a missing value is an empty object. */
export async function parseAs(type: Class | [Class], value: unknown, text?: TextReader): Promise<Parsed> {
  const parseOne = (one: unknown): MaybePromise<Parsed> =>
    parse(standardSchemaOf([type].flat()[0])!, one, { text, prunes: true });
  if (!Array.isArray(type)) return parseOne(value === undefined ? {} : value);
  if (!Array.isArray(value)) return { issues: [{ code: 'isArray', message: 'must be an array' }] };
  const results: Parsed[] = [];
  for (const item of value) results.push(await parseOne(item));
  const issues = results.flatMap(({ issues: own = [] }, index) =>
    own.map((issue) => ({ ...issue, path: [index, ...stepsOf(issue)] })),
  );
  return issues.length > 0 ? { issues } : { value: results.map((result) => result.value) };
}
