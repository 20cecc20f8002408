import { isObject, memoized, type Members } from '../../wire/index.js';
import { classOf, type Class } from '../class.js';
import { isSequelizeModel } from './mapping.js';
import { mayBeUnloaded } from './references.js';

// Calls the `toJSON` of a record without letting it change the record.

/** The parts of Sequelize's and Mongoose's records that hold their columns. */
export interface Row {
  dataValues?: Members;
  _doc?: Members;
  $isEmpty?(path: string): boolean;
}

function copyOfData(value: unknown, copies = new Map<object, unknown>()): unknown {
  if (!isObject(value) || (!Array.isArray(value) && classOf(value))) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = (Array.isArray(value) ? [...(value as unknown[])] : { ...value }) as Members;
  copies.set(value, copy);
  for (const name of Object.keys(copy)) copy[name] = copyOfData(copy[name], copies);
  return copy;
}

/** A `toJSON` may delete from the record itself, which handlers and policies have yet to use. So it gets a copy. */
function jsonOf(type: Class, source: Row): unknown {
  const call = (record: object): unknown => (type.prototype as { toJSON(): unknown }).toJSON.call(record);
  // Mongoose and MikroORM hand their hooks a copy, and keep state that cannot be copied.
  if (source._doc || mayBeUnloaded(source)) return call(source);
  const members = Object.getOwnPropertyDescriptors<object>(source);
  for (const name of source.dataValues ? ['dataValues'] : Object.keys(members))
    if ('value' in members[name]) members[name].value = copyOfData(members[name].value);
  try {
    // A plain row gets the class's methods, which its `toJSON` may call. Sequelize's would find no columns in it.
    const { prototype } = classOf(source) ?? (isSequelizeModel(type) ? Object : type);
    return call(Object.create(prototype as object, members) as object);
  } catch (error) {
    // A copy has no private fields.
    if (/private|#/i.test((error as Error).message)) return call(source);
    throw error;
  }
}

/** `toJSON` may depend on the data, so it is called for each object. Its result serves until a property is read twice. */
export const jsonReaderOf = memoized((type: Class) => {
  const read = new Set<string>();
  let last: object | undefined;
  let json: unknown;
  let isForgetting = false;
  const forget = (): void => void ([last, json, isForgetting] = [undefined, undefined, false]);
  return (source: object, property: string): unknown => {
    if (source !== last || read.has(property)) {
      last = undefined;
      json = jsonOf(type, source);
      last = source;
      read.clear();
      // A later request may bring the same object with other data.
      if (!isForgetting) queueMicrotask(forget);
      isForgetting = true;
    }
    read.add(property);
    return json;
  };
});
