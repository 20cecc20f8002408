import { memberOf } from '../../../client/internal.js';
import type { Shape } from '../shape.js';
import { isAbsent, isBlank, isPlain, isSame, objectOf } from '../values.js';
import type { Path } from './entry.js';
import { hasFields, takesNull, variantFor } from './parts.js';

/**
 * What a PATCH says of a nested object. A merge patch names only its changes. In any other the object goes whole,
 * which is right whether the server merges it or replaces it.
 */
export type Depth = 'merge' | 'top';

export interface Patch {
  body: unknown;
  /** Members that were emptied, though the schema takes no empty value for them. */
  unsayable: Path[];
}

/** What has changed since `held`, and what the schema requires. */
export function patchOf(place: Shape, value: unknown, held: unknown, depth: Depth): Patch {
  if (!isPlain(value) || !isPlain(held)) return { body: value, unsayable: [] };
  const shape = variantFor(place, value) ?? place;
  const isOtherVariant = shape !== (variantFor(place, held) ?? place);
  const unsayable: Path[] = [];

  const body = objectOf(Object.keys({ ...value, ...held }), (name) => {
    const [now, before] = [memberOf(value, name), memberOf(held, name)];
    if (now === undefined) {
      // A field that could be emptied with `null` holds it already.
      const isFree = shape.names.includes(name) ? isOtherVariant : shape.schema.additionalProperties !== false;
      if (depth === 'merge' && !isAbsent(before) && isFree && takesNull(shape.property(name))) return null;
      if (!isOtherVariant && !isAbsent(before)) unsayable.push([name]);
      return undefined;
    }
    if (isSame(now, before)) return isOtherVariant || shape.requires(name) || shape.isTaggedBy(name) ? now : undefined;
    if (depth === 'top') return now;
    const inner = patchOf(shape.property(name), now, before, depth);
    unsayable.push(...inner.unsayable.map((path) => [name, ...path]));
    return inner.body;
  });
  return { body, unsayable };
}

/** A PATCH typed as JSON leaves alone what it omits. */
export function completedFrom(place: Shape, value: unknown, held: unknown): unknown {
  if (!isPlain(value) || !isPlain(held)) return value;
  const whole = { ...held, ...value };
  const variant = variantFor(place, whole);
  if (variant !== variantFor(place, held)) return value;
  return objectOf(Object.keys(whole), (name) => {
    const member = (variant ?? place).property(name);
    // Leaving a member out is the only way to take it from a free-form object.
    return hasFields(member) || member.variants.length
      ? completedFrom(member, whole[name], memberOf(held, name))
      : whole[name];
  });
}

/** The members that were emptied, and that the server still holds after the write. */
export function keptIn(after: unknown, value: unknown, held: unknown): Path[] {
  if (isBlank(value)) return !isBlank(held) && isSame(after, held) ? [[]] : [];
  if (!isPlain(value) || !isPlain(held)) return [];
  return Object.keys(held).flatMap((name) =>
    keptIn(memberOf(after, name), memberOf(value, name), held[name]).map((path) => [name, ...path]),
  );
}
