// How ORMs stand in for a record that may not be loaded. Each is told by what its objects offer.

import { isObject } from '../../wire/index.js';
import { classOf } from '../class.js';

/** MikroORM's `Ref` and `Collection`. */
interface Wrapper extends Partial<Iterable<unknown>> {
  isInitialized(): boolean;
  unwrap?(): unknown;
}

export function isWrapper(value: unknown): value is Wrapper {
  const offered = value as Partial<Wrapper> | null | undefined;
  return (
    typeof offered?.isInitialized === 'function' && (typeof offered.unwrap === 'function' || Symbol.iterator in offered)
  );
}

/** What a wrapper holds: a record, loaded or not, or an array. Undefined for a collection that is not loaded. */
export function unwrapped(value: unknown): unknown {
  if (typeof value !== 'object' || !isWrapper(value)) return value;
  if (value.unwrap) return value.unwrap();
  return value.isInitialized() ? [...(value as Iterable<unknown>)] : undefined;
}

/** MikroORM's stand-in for a row is an instance of the entity that holds only its primary key. */
export const mayBeUnloaded = (record: object): boolean => '__helper' in record;

export const isUnloaded = (record: object): boolean =>
  (record as { __helper?: { __initialized?: boolean } }).__helper?.__initialized === false;

/** MikroORM's identity map hands out what the request loaded earlier, whatever has been written past it since. */
export async function refresh(record: object): Promise<void> {
  const { __helper: helper } = record as { __helper?: { __em?: unknown; init?(options: object): Promise<unknown> } };
  if (helper?.__em) await helper.init?.({ refresh: true });
}

/** One of MongoDB's own values, such as the ObjectId that stands where a reference was not populated. */
export const isBson = (value: object): boolean => '_bsontype' in value && classOf(value) !== undefined;

/** MikroORM's, Mongoose's or Sequelize's, whose `toJSON` serialises all that it can reach. */
const isEntity = (value: object): boolean => mayBeUnloaded(value) || '_doc' in value || 'dataValues' in value;

/** The scalar that an object's `toJSON` gives, as that of an ObjectId, a Decimal or a Date does. Else the object. */
export function scalarOf(value: object): unknown {
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON !== 'function' || isEntity(value)) return value;
  const json: unknown = toJSON.call(value, '');
  return isObject(json) ? value : json;
}

/** Its `toString` says what value it stands for. That of a record with a `toJSON` may print the whole row. */
export function hasOwnText(value: object): boolean {
  if (!classOf(value) || Symbol.iterator in value || ('toJSON' in value && !isBson(value))) return false;
  return !(value as { toString(): string }).toString().startsWith('[object ');
}
