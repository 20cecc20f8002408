import { types } from 'node:util';
import { classOf, hasOwnText, isBson, isUnloaded, scalarOf, unwrapped, type Content } from '../../../schema/index.js';
import { isObject } from '../../../wire/index.js';
import { relatedKey } from '../../exchange/keys.js';
import { warnOnce } from '../../exchange/log-once.js';
import type { Walk } from './walk.js';

// What a property makes of an ORM's objects.

/** It stands for a record and is none: a key, or a reference that is not loaded. */
export const isReference = (value: unknown): boolean => !isObject(value) || isBson(value) || isUnloaded(value);

export function warnOfReference({ field, shape }: Content): void {
  if (!field || field.transformed) return;
  warnOnce(
    field,
    `${field.member}: it holds a reference where a ${shape!.dto.name} is declared, so only the key goes out, against the schema. ` +
      'Load the relation, or declare it with @Related or @Embedded.',
  );
}

/** What an ORM's wrapper holds. A collection that is not loaded is left out. */
export function loadedIn(wrapper: object, { field }: Content): unknown {
  const value = unwrapped(wrapper);
  if (value !== undefined || !field?.expected().isRequired) return value;
  return warnOnce(
    field,
    `${field.member}: it is not loaded and so left out, though its schema requires it. Load it, or add @IsOptional().`,
  );
}

/** The scalar that an object stands for, where one is declared. Elsewhere the object itself. */
export function scalarIn(value: object, { field, conversion, isScalar }: Content, walk: Walk): unknown {
  if (!field || types.isDate(value)) return value;
  if (field.related) return relatedKey(value, field, walk.surroundings.keys);
  if (types.isBoxedPrimitive(value) || (conversion === undefined && !(isScalar ?? field.expected().isScalar)))
    return value;
  const scalar = scalarOf(value);
  // `@Type(() => String)` and its kin convert the object itself, as they do a Decimal or a Buffer.
  if (conversion && (scalar !== value || hasOwnText(value) || Buffer.isBuffer(value))) return value;
  if (scalar !== value) return scalar;
  if (field.standard)
    throw new Error(
      `${field.member}: it holds ${kindOf(value)}, of which its schema declares no members. ` +
        'Describe them, after a transform with .pipe(z.object({ … })), or send them all with z.unknown().',
    );
  const fix =
    isBson(value) || ArrayBuffer.isView(value)
      ? 'Convert it with @Type(() => String) or a @Transform.'
      : 'For a relation, add @Related to send its key, or name the class of its properties with @Type.';
  throw new Error(
    `${field.member}: it is declared as a string, a number or a boolean, but holds ${kindOf(value)}. ${fix}`,
  );
}

function kindOf(value: object): string {
  const name = classOf(value)?.name;
  return name ? `an instance of ${name}` : 'an object';
}
