import { intersect } from '../../../schema/index.js';
import type { JsonSchema } from '../../../wire/index.js';
import { dateSchema, type PipeRole } from '../../nest/read/pipes.js';
import type { DeclaredType } from './types.js';

const PRIMITIVES = new Map<unknown, JsonSchema>([
  [String, { type: 'string' }],
  [Number, { type: 'number' }],
  [Boolean, { type: 'boolean' }],
]);

const DECLARED_TYPES = new Map<unknown, DeclaredType>([
  [Number, 'number'],
  [Boolean, 'boolean'],
  [Date, 'date'],
]);

/** The type of a query parameter, if these pipes would hand it on as text all the same. */
export function unconvertedType(metatype: unknown, roles: PipeRole[]): DeclaredType | undefined {
  const converts = (role: PipeRole): boolean =>
    role.kind === 'scalar' ||
    role.kind === 'array' ||
    (role.kind === 'validation' && Boolean(role.options.transform) && metatype !== Date);
  return roles.some(converts) ? undefined : DECLARED_TYPES.get(metatype);
}

/** With no pipe to parse it, a query parameter is text, unless `ValidationPipe` or Halyard gives it its declared type. */
function unparsedQuerySchema(metatype: unknown, roles: PipeRole[], declaredType?: DeclaredType): JsonSchema {
  if (declaredType === 'date') return dateSchema();
  if (declaredType) return { type: declaredType };
  if (metatype === Array) return { type: 'array', items: { type: 'string' } };
  const converts = roles.some((role) => role.kind === 'validation' && role.options.transform);
  return (converts ? PRIMITIVES.get(metatype) : undefined) ?? { type: 'string' };
}

/** A single value, such as `@Query('page', ParseIntPipe)`, after Nest's parse pipes. */
export function scalarInput(
  part: 'body' | 'query',
  metatype: unknown,
  roles: PipeRole[],
  declaredType?: DeclaredType,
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
  let schema = parsed ?? (part === 'query' ? unparsedQuerySchema(metatype, roles, declaredType) : {});
  if (part === 'body' && !required && schema.type) {
    schema = {
      ...schema,
      type: [...[schema.type].flat(), 'null'],
      ...(schema.enum && { enum: [...schema.enum, null] }),
    };
  }
  return { schema: fallback === undefined ? schema : { ...schema, default: fallback }, required };
}
