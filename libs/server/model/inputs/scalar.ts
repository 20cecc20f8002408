import { intersect } from '../../../schema/index.js';
import type { JsonSchema } from '../../../wire/index.js';
import type { PipeRole } from '../../nest/read/pipes.js';

const PRIMITIVES = new Map<unknown, JsonSchema>([
  [String, { type: 'string' }],
  [Number, { type: 'number' }],
  [Boolean, { type: 'boolean' }],
]);

/** With no pipe to parse it, a query parameter is text, unless `ValidationPipe` converts it to its declared type. */
function unparsedQuerySchema(metatype: unknown, roles: PipeRole[]): JsonSchema {
  if (metatype === Array) return { type: 'array', items: { type: 'string' } };
  const converts = roles.some((role) => role.kind === 'validation' && role.options.transform);
  return (converts ? PRIMITIVES.get(metatype) : undefined) ?? { type: 'string' };
}

/** A single value, such as `@Query('page', ParseIntPipe)`, after Nest's parse pipes. */
export function scalarInput(
  part: 'body' | 'query',
  metatype: unknown,
  roles: PipeRole[],
): { schema: JsonSchema; required: boolean } {
  let parsed: JsonSchema | undefined;
  let required = false;
  let fallback: unknown;
  for (const role of roles) {
    if (role.kind === 'default' && !required) fallback ??= role.value;
    if (role.kind !== 'scalar' && role.kind !== 'array') continue;
    const items = role.kind === 'array' ? PRIMITIVES.get(role.items) : undefined;
    const schema: JsonSchema = role.kind === 'scalar' ? role.schema : { type: 'array', ...(items && { items }) };
    parsed = parsed ? intersect(parsed, schema) : schema;
    required ||= !role.optional && fallback === undefined;
  }
  let schema = parsed ?? (part === 'query' ? unparsedQuerySchema(metatype, roles) : {});
  if (part === 'body' && !required && schema.type) {
    schema = {
      ...schema,
      type: [...[schema.type].flat(), 'null'],
      ...(schema.enum && { enum: [...schema.enum, null] }),
    };
  }
  return { schema: fallback === undefined ? schema : { ...schema, default: fallback }, required };
}
