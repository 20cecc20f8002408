import { hasOwnText, isBson, isUnloaded, scalarOf, unwrapped, type Class, type Field } from '../../schema/index.js';
import { isObject, isThenable, type Members } from '../../wire/index.js';
import type { ClassKeys } from '../model/documents/class-keys.js';
import type { Exchange } from './exchange.js';

/** Converts as the property's `@Type` does on the way out. Only text and numbers can be keys. */
function asDeclared(key: unknown, field: Field | undefined): unknown {
  const conversion = typeof key === 'string' || typeof key === 'number' ? field?.content().conversion : undefined;
  return conversion === 'number' ? Number(key) : conversion === 'string' ? String(key) : key;
}

/** The key that a record holds. A class that no controller serves goes by the usual names. */
export function keyIn(record: object, dto: Class, keys: ClassKeys): unknown {
  const field = keys.get(dto);
  // A `@Transform` could make something of nothing.
  if (field && isUnloaded(record) && (record as Members)[field.property] === undefined) return undefined;
  const key = unwrapped(field ? field.read(record) : ((record as Members).id ?? (record as Members)._id));
  return asDeclared(isObject(key) ? scalarOf(key) : key, field);
}

/** Why a record has no key, and the fix. */
export function missingKey(record: object, property: string): [what: string, fix: string] {
  if (isUnloaded(record)) return [`a reference that is not loaded, and so has no ${property}`, 'Populate it.'];
  return property === 'id' && '_id' in record
    ? ['a row that has _id and no id', "Drop lean(), or declare _id and make it the key: @Hal(Dto, { key: '_id' })."]
    : [`a record that has no ${property}`, `Have the query select ${property}.`];
}

/** The key in a `@Related` property, which may hold an ObjectId, a reference or the loaded record in its place. */
export function relatedKey(held: object, { related, member }: Field, keys: ClassKeys): unknown {
  const value = unwrapped(held);
  const scalar = isObject(value) ? scalarOf(value) : value;
  if (!isObject(scalar)) return scalar;
  if (Symbol.iterator in scalar) throw notAKey(scalar, member);
  const dto = related!();
  const key = isBson(scalar) ? undefined : keyIn(scalar, dto, keys);
  if (isObject(key)) return textOfKey(key, member);
  if (key !== undefined && key !== null) return key;
  if (hasOwnText(scalar)) return textOfKey(scalar, member);
  const [what, fix] = missingKey(scalar, keys.get(dto)?.property ?? 'id');
  throw new Error(`${member}: where the key of a ${dto.name} is declared, it holds ${what}. ${fix}`);
}

function notAKey(value: object, member: string): Error {
  const [kind, fix] = ArrayBuffer.isView(value)
    ? ['bytes', "Give it a text: @Transform(({ value }) => value.toString('hex'))."]
    : Symbol.iterator in value
      ? ['a list', 'Declare several keys with @IsArray().']
      : ['an object', 'Use @Related or @Embedded for a loaded record, or give the class of the key a toJSON.'];
  return new Error(`${member}: it goes into a URL, but holds ${kind}, not a key. ${fix}`);
}

function textOfKey(key: object, member: string): string {
  if (isThenable(key)) {
    key.then(undefined, () => undefined);
    throw new Error(`${member}: it goes into a URL, but gave a promise. Let its @Transform or getter be synchronous.`);
  }
  if (!hasOwnText(key)) throw notAKey(key, member);
  return (key as { toString(): string }).toString();
}

/** The text that a key has in the document, which is what a URL holds. */
export function keyText(value: unknown, field: Field | undefined, exchange: Exchange): string | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? `${value}` : undefined;
  if (typeof value === 'bigint' || typeof value === 'boolean') return `${value}`;
  if (typeof value === 'string') {
    const key = asDeclared(value, field);
    return typeof key === 'string' ? key : keyText(key, field, exchange);
  }
  if (!isObject(value)) return undefined;
  const key = field?.related && !isThenable(value) ? relatedKey(value, field, exchange.keys) : scalarOf(value);
  return isObject(key) ? textOfKey(key, field?.member ?? 'A key') : keyText(key, field, exchange);
}

/** `keyText` of a record's property. */
export const keyTextIn = (record: object, field: Field, exchange: Exchange): string | undefined =>
  keyText(field.read(record), field, exchange);
