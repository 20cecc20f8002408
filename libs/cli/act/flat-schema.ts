import { isRecord, memberOf, pathOf, type JsonSchema, type JsonType } from '../../wire/index.js';

const MAX_REFS = 20;

export const typesOf = ({ type }: JsonSchema): JsonType[] => [type ?? []].flat();

const both = (a: unknown, b: unknown): unknown => (a === undefined || b === undefined ? (a ?? b) : { allOf: [a, b] });

/** Where the two cannot be joined the second wins. That is safe, as each value is checked against the real schema. */
function join(a: JsonSchema, b: JsonSchema): JsonSchema {
  const joined = { ...a, ...b };
  for (const [keyword, first] of Object.entries(a)) {
    const second = b[keyword];
    if (typeof first !== 'number' || typeof second !== 'number') continue;
    if (/^(min|exclusiveMin)/.test(keyword)) joined[keyword] = Math.max(first, second);
    if (/^(max|exclusiveMax)/.test(keyword)) joined[keyword] = Math.min(first, second);
  }
  if (a.type && b.type) {
    const admits = (schema: JsonSchema, type: JsonType): boolean =>
      typesOf(schema).includes(type) || (type === 'integer' && typesOf(schema).includes('number'));
    joined.type = [...new Set([...typesOf(a), ...typesOf(b)])].filter((type) => admits(a, type) && admits(b, type));
  }
  if (a.enum && b.enum) {
    const texts = new Set(b.enum.map((value) => JSON.stringify(value)));
    joined.enum = a.enum.filter((value) => texts.has(JSON.stringify(value)));
  }
  const overwritten = ['pattern', 'not'].filter((key) => a[key] && b[key]).map((key) => ({ [key]: a[key] }));
  const further = [...(a.allOf ?? []), ...(b.allOf ?? []), ...overwritten];
  if (further.length > 0 && joined.pattern) joined.allOf = further;
  if (a.required && b.required) joined.required = [...new Set([...a.required, ...b.required])];
  if (a.items && b.items) joined.items = { allOf: [a.items, b.items] };
  if (a.properties && b.properties) {
    const names = Object.keys({ ...a.properties, ...b.properties });
    const members = names.map((name) => [name, both(memberOf(a.properties, name), memberOf(b.properties, name))]);
    joined.properties = Object.fromEntries(members) as JsonSchema['properties'];
  }
  return joined;
}

/** One level of a schema with its `$ref` and `allOf` joined in, and one of its alternatives, which `turn` picks. */
export function flatten(schema: unknown, root: JsonSchema, turn: number, refs = 0): JsonSchema {
  if (!isRecord(schema)) return schema === false ? { enum: [] } : {};
  if (refs > MAX_REFS) throw new Error('its schema refers to itself');
  const { $ref, allOf = [], anyOf = [], oneOf = [], $defs, definitions, $schema, ...own } = schema as JsonSchema;
  const parts: unknown[] = [...($ref ? [pathOf($ref).reduce(memberOf, root)] : []), ...allOf];
  for (const alternatives of [anyOf, oneOf]) {
    const filled = alternatives.filter((each) => memberOf(each, 'type') !== 'null');
    if (alternatives.length > 0) parts.push(filled[turn % filled.length] ?? alternatives[0]);
  }
  return [...parts.map((part) => flatten(part, root, turn, refs + 1)), own].reduce(join);
}
