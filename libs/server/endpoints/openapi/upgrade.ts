import { isRecord } from '../../../wire/index.js';

/** These hold the application's own values, which may look like anything. */
const HOLDS_DATA = ['example', 'examples', 'default', 'enum', 'const'];
/** The members of these are names, and `default` is a fine one. */
const HOLDS_NAMES = ['properties', 'responses', 'schemas', 'headers'];

function respelled(given: Record<string, unknown>): object {
  const schema = { ...given };
  for (const [flag, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ]) {
    if (schema[flag] === true) Object.assign(schema, { [flag]: schema[bound], [bound]: undefined });
    else if (schema[flag] === false) delete schema[flag];
  }
  if (typeof schema.nullable !== 'boolean') return schema;
  const { nullable, ...rest } = schema;
  if (!nullable) return rest;
  const isSimple = typeof rest.type === 'string' && !rest.enum && !rest.allOf && !rest.oneOf && !rest.anyOf;
  return isSimple ? { ...rest, type: [rest.type, 'null'] } : { anyOf: [rest, { type: 'null' }] };
}

/** OpenAPI 3.0 spells three things otherwise than JSON Schema does, and a 3.1 reader would miss them. */
export function upgraded(value: unknown, holdsNames = false): unknown {
  if (Array.isArray(value)) return value.map((item) => upgraded(item));
  if (!isRecord(value)) return value;
  const members = Object.entries(value).map(([name, member]): [string, unknown] => {
    if (holdsNames) return [name, upgraded(member)];
    return [
      name,
      HOLDS_DATA.includes(name) || name.startsWith('x-') ? member : upgraded(member, HOLDS_NAMES.includes(name)),
    ];
  });
  return respelled(Object.fromEntries(members));
}
