import type { JsonSchema } from '../../wire/index.js';
import { designTypeOf } from '../facts.js';
import type { Converters, Rule } from '../rules/index.js';
import type { ValidationOptions } from './input-field.js';
import type { PropertyStage } from './journey.js';
import { isScalar } from './target.js';

const isPrimitive = (value: unknown): boolean =>
  value === undefined || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);

/** Its name and constraints say all there is to it. `@ArrayUnique` keeps its selector elsewhere. */
const isPlain = ({ builtIn, name, each, conditional, metadata }: Rule, converters: Converters | undefined): boolean =>
  builtIn !== undefined &&
  name !== 'arrayUnique' &&
  !each &&
  !conditional &&
  converters?.[name] === undefined &&
  (metadata.constraints?.every(isPrimitive) ?? true);

/** Two properties with the same key have the same schema. Undefined where the schema depends on more than plain rules. */
function cacheKeyOf(
  { reading, member, rules, target, absent }: PropertyStage,
  converters: Converters | undefined,
): string | undefined {
  if (!rules || rules.nested || rules.conditional || absent !== undefined) return undefined;
  if (member.computed || member.transforms.length || target.dynamic || target.container) return undefined;
  if (target.type && !(isScalar(target.type) && designTypeOf(reading.dto, member.property) === target.type))
    return undefined;
  let key = `${target.type?.name} ${rules.skipped.map(String).join(';')};${rules.skipped.length}`;
  for (const rule of rules.rules) {
    if (!isPlain(rule, converters)) return undefined;
    key += ` ${rule.name}${JSON.stringify(rule.metadata.constraints)}`;
  }
  return key;
}

const schemas = new WeakMap<ValidationOptions, Map<string, JsonSchema>>();

/** Most properties of an application repeat a few sets of rules, so each set's schema is written once. */
export function cachedSchema(
  step: PropertyStage,
  converters: Converters | undefined,
  write: () => JsonSchema,
): JsonSchema {
  const key = cacheKeyOf(step, converters);
  if (key === undefined) return write();
  const known = schemas.get(step.options) ?? new Map<string, JsonSchema>();
  const schema = known.get(key) ?? write();
  schemas.set(step.options, known.set(key, schema));
  return schema;
}
