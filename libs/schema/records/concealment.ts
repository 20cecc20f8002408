// What an ORM keeps out of JSON. On an entity, a validation rule is about requests, and is no leave to send the value.

import { isObject, isRecord, isThenable, memoized } from '../../wire/index.js';
import { classOf, descendsFrom, type Class } from '../class.js';
import { asShown } from './as-shown.js';
import { declarersOf, hasOwnToJson, isMongoosePath, isSequelizeModel, mikroPropertiesOf } from './mapping.js';
import { mayBeUnloaded, unwrapped } from './references.js';

type Members = Record<string, unknown>;

/** Gives what may go out of a property's value. */
type Concealer = (source: object, value: unknown) => unknown;

/** The parts of Sequelize's and Mongoose's records that hold their columns. */
interface Row {
  dataValues?: Members;
  _doc?: Members;
  $isEmpty?(path: string): boolean;
}

let report: (dto: Class, message: string, property: string) => void = () => undefined;

/** This library has no logger of its own. The listener hears of each value that is held back. */
export const onConcealed = (listener: typeof report): void => void (report = listener);

function reporter(dto: Class, property: string, cause: string): () => undefined {
  const message =
    `${dto.name}.${property}: it is not sent, because ${cause}. ` +
    'Add @Exclude({ toPlainOnly: true }), so that the schema says so too, or @Expose() to send it.';
  return () => void report(dto, message, property);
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

/** `toJSON` may go by the object's data, so each is asked: once for all its properties, and again when one is read again. */
const jsonReaderOf = memoized((type: Class) => {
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

interface Subject {
  dto: Class;
  property: string;
  /** A `@Transform` is yet to run on the value, and `toJSON` may have run it already. */
  isTransformed: boolean;
}

function askingToJson({ dto, property, isTransformed }: Subject, type: Class, isInstance: boolean): Concealer {
  const name = mikroPropertiesOf(type)?.[property]?.serializedName ?? property;
  const readJson = jsonReaderOf(type);
  const onHidden = reporter(dto, property, 'toJSON hides all or part of it');
  const onUnasked = (): void =>
    report(
      dto,
      `${dto.name}: its toJSON throws on a plain object, so Halyard cannot tell what it hides, and sends all that is declared. ` +
        'Return instances, or put @Exclude({ toPlainOnly: true }) on what must stay in.',
      'toJSON',
    );
  return (source: Row, value) => {
    const isColumn = !source.dataValues || property in source.dataValues;
    if (unwrapped(value) === undefined || !isColumn || isThenable(value)) return value;
    let json: unknown;
    try {
      json = readJson(source, property);
    } catch (cause) {
      // A plain object may lack what the class's method expects, as a row from `raw: true` does.
      if (!isInstance) return (onUnasked(), value);
      throw new Error(
        `${dto.name}: its toJSON threw "${(cause as Error).message}", so Halyard cannot tell what it hides. ` +
          'Let it take a record of which only some properties are loaded.',
        { cause },
      );
    }
    if (!isRecord(json)) return value;
    const shown = json[name];
    if (isTransformed) return shown === undefined ? onHidden() : value;
    // Mongoose drops an empty object, and leaves its getters out.
    const isAsStored =
      shown === undefined ? isRecord(value) && source.$isEmpty?.(property) : shown === source._doc?.[property];
    return isAsStored ? value : asShown(value, shown, onHidden);
  };
}

function concealerAs(declarer: Class, owner: Class | undefined, subject: Subject): Concealer | undefined {
  const { dto, property, isTransformed } = subject;
  const isKin = owner !== undefined && (descendsFrom(owner, declarer) || descendsFrom(declarer, owner));
  const type = isKin ? owner : declarer;
  const mapped = mikroPropertiesOf(type);
  const { hidden, serializer } = mapped?.[property] ?? {};
  const onHidden = reporter(dto, property, hidden ? 'it is hidden: true' : 'its serializer hides all or part of it');
  if (hidden) return (_source, value) => (value === undefined ? value : onHidden());
  if (owner && 'toJSON' in owner.prototype && isMongoosePath(declarer, property))
    return askingToJson(subject, owner, true);
  if (hasOwnToJson(type) && (!mapped || mapped[property]) && (!owner || isKin))
    return askingToJson(subject, type, isKin);
  if (!serializer || !isKin || isTransformed) return undefined;
  return (_source, value) => (value === undefined ? value : asShown(value, serializer(value), onHidden));
}

/** For objects of the class `owner`, or plain ones. Undefined where no ORM has a say. */
export const concealerOf = (subject: Subject, owner: Class | undefined): Concealer | undefined =>
  declarersOf(subject.dto, subject.property)
    .map((declarer) => concealerAs(declarer, owner, subject))
    .find(Boolean);
