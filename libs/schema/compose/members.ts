import type { JsonSchema } from '../../wire/index.js';
import { asSchema, isNever } from './keywords.js';

export const MEMBER_KEYWORDS = ['properties', 'patternProperties', 'additionalProperties'];

const patternsIn = (schema: JsonSchema): string[] => Object.keys(schema.patternProperties ?? {});

export const matchesPattern = (schema: JsonSchema, name: string): boolean =>
  patternsIn(schema).some((pattern) => new RegExp(pattern, 'u').test(name));

export const declares = ({ properties }: JsonSchema, name: string): boolean =>
  properties !== undefined && Object.hasOwn(properties, name);

export const memberOf = (schema: JsonSchema, name: string): JsonSchema =>
  asSchema(declares(schema, name) ? schema.properties?.[name] : schema.additionalProperties);

/** Whether the patterns of one would change meaning beside the members of the other. */
const clashes = (one: JsonSchema, other: JsonSchema): boolean =>
  one.patternProperties !== undefined &&
  (other.patternProperties !== undefined ||
    other.additionalProperties !== undefined ||
    Object.keys(other.properties ?? {}).some((name) => matchesPattern(one, name)));

/** One set of member keywords that says what both do, if there is one. */
export function mergeMembers(
  a: JsonSchema,
  b: JsonSchema,
  both: (first: JsonSchema, second: JsonSchema) => JsonSchema,
): JsonSchema | undefined {
  if (clashes(a, b) || clashes(b, a)) return undefined;
  const others = both(asSchema(a.additionalProperties), asSchema(b.additionalProperties));
  const closed = isNever(others);
  const merged: JsonSchema = { ...a, ...b };
  if (merged.additionalProperties !== undefined) merged.additionalProperties = closed ? false : others;
  if (merged.properties) {
    const names = Object.keys({ ...a.properties, ...b.properties });
    const members = names.map((name) => [name, both(memberOf(a, name), memberOf(b, name))] as const);
    merged.properties = Object.fromEntries(closed ? members.filter(([, member]) => !isNever(member)) : members);
  }
  return merged;
}
