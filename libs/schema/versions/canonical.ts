import { isRecord } from '../../wire/index.js';

/** What a value is to its parent. It tells a keyword called `enum` from a property, or a default, of that name. */
export type Role = 'schema' | 'schema-map' | 'schema-list' | 'schema-set' | 'set' | 'set-map' | 'rel' | 'data';

const all = (role: Role, keywords: string): [string, Role][] => keywords.split(' ').map((keyword) => [keyword, role]);

const KEYWORD_ROLES = new Map([
  ...all('schema', 'items contains additionalProperties propertyNames not if then else contentSchema'),
  ...all('schema', 'unevaluatedItems unevaluatedProperties'),
  ...all('schema-map', 'properties patternProperties dependentSchemas $defs definitions'),
  ...all('schema-list', 'prefixItems'),
  ...all('schema-set', 'allOf anyOf oneOf'),
  ...all('set', 'required enum type'),
  ...all('set-map', 'dependentRequired'),
]);

export function roleOf(parent: Role, key: string): Role {
  if (parent === 'schema') return KEYWORD_ROLES.get(key) ?? 'data';
  if (parent === 'rel') return key === 'content_types' ? 'set' : 'data';
  if (parent === 'set-map') return 'set';
  return parent.startsWith('schema-') ? 'schema' : 'data';
}

export const isSet = (role: Role): boolean => role === 'set' || role === 'schema-set';

/** A text that two values share exactly when they differ in nothing but the order of keys, and of members of sets. */
export function canonical(value: unknown, role: Role = 'data'): string {
  if (Array.isArray(value)) {
    const members = value.map((member, index) => canonical(member, roleOf(role, String(index))));
    return `[${(isSet(role) ? members.sort() : members).join()}]`;
  }
  if (!isRecord(value)) return JSON.stringify(value);
  const member = (key: string): string => `${JSON.stringify(key)}:${canonical(value[key], roleOf(role, key))}`;
  return `{${Object.keys(value).sort().map(member).join()}}`;
}
