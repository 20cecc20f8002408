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

/** Equal for two properties that have one schema. Undefined where more than plain rules has a say in it. */
function likenessOf(
  { reading, member, rules, target, absent }: PropertyStage,
  converters: Converters | undefined,
): string | undefined {
  if (!rules || rules.nested || rules.conditional || absent !== undefined) return undefined;
  if (member.computed || member.transforms.length || target.dynamic || target.container) return undefined;
  if (target.type && !(isScalar(target.type) && designTypeOf(reading.dto, member.property) === target.type))
    return undefined;
  let likeness = `${target.type?.name} ${rules.skipped.map(String).join(';')};${rules.skipped.length}`;
  for (const rule of rules.rules) {
    if (!isPlain(rule, converters)) return undefined;
    likeness += ` ${rule.name}${JSON.stringify(rule.metadata.constraints)}`;
  }
  return likeness;
}

const schemas = new WeakMap<ValidationOptions, Map<string, JsonSchema>>();

/** Most properties of an application repeat a few sets of rules, so each set's schema is written once. */
export function oncePerLikeness(
  step: PropertyStage,
  converters: Converters | undefined,
  write: () => JsonSchema,
): JsonSchema {
  const likeness = likenessOf(step, converters);
  if (likeness === undefined) return write();
  const known = schemas.get(step.options) ?? new Map<string, JsonSchema>();
  const schema = known.get(likeness) ?? write();
  schemas.set(step.options, known.set(likeness, schema));
  return schema;
}
