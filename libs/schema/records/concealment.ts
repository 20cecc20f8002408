// What an ORM keeps out of JSON. On an entity, a validation rule is about requests, and is no leave to send the value.

import { isRecord, isThenable, memoized } from '../../wire/index.js';
import { descendsFrom, knownLineageOf, type Class } from '../class.js';

type Members = Record<string, unknown>;

/** Gives what may go out of a property's value. */
export type Concealer = (source: object, value: unknown) => unknown;

interface MikroProperty {
  hidden?: boolean;
  serializedName?: string;
}

const mikroPropertiesOf = ({ prototype }: Class): Record<string, MikroProperty | undefined> | undefined =>
  (prototype as { __meta?: { properties?: Record<string, MikroProperty> } }).__meta?.properties;

interface MongooseDeclarations {
  schemas: { target: unknown; options?: { toJSON?: { transform?: unknown } } }[];
  properties: { target: unknown; propertyKey: string; options?: { transform?: unknown } }[];
}

/** A Mongoose document is no instance of the class that declares its schema. @nestjs/mongoose keeps the link here. */
function mongooseDeclarationsOf(dto: Class): MongooseDeclarations {
  const all = (globalThis as { MongoTypeMetadataStorage?: MongooseDeclarations }).MongoTypeMetadataStorage;
  const isOwn = ({ target }: { target: unknown }): boolean => knownLineageOf(dto).includes(target as Class);
  return { schemas: all?.schemas.filter(isOwn) ?? [], properties: all?.properties.filter(isOwn) ?? [] };
}

function isMongoosePath(dto: Class, property: string): boolean {
  const isInTypegoose = ({ prototype }: Class): boolean =>
    (Reflect.getOwnMetadata('typegoose:properties', prototype as object) as Map<string, unknown> | undefined)?.has(
      property,
    ) ?? false;
  return (
    mongooseDeclarationsOf(dto).properties.some(({ propertyKey }) => propertyKey === property) ||
    knownLineageOf(dto).some(isInTypegoose)
  );
}

/** Whether the application wrote the class's `toJSON`. Sequelize's and MikroORM's own hide nothing more. */
function hasOwnToJson(type: Class): boolean {
  const holder = knownLineageOf(type).find(({ prototype }) => Object.hasOwn(prototype as object, 'toJSON'));
  if (!holder) return false;
  const names = Object.getOwnPropertyNames(holder.prototype);
  // MikroORM adds its own after `__meta`, where a class has none.
  const wasAdded = names.includes('__meta') && names.indexOf('toJSON') > names.indexOf('__meta');
  return !wasAdded && !names.includes('__baseEntity') && !names.includes('getDataValue');
}

/** Whether the class itself shows that the ORM may hide the property, so that no schema can require it. */
export function mayBeConcealed(dto: Class, property: string): boolean {
  if (mikroPropertiesOf(dto)?.[property]?.hidden || hasOwnToJson(dto)) return true;
  const { schemas, properties } = mongooseDeclarationsOf(dto);
  const path = properties.find(({ propertyKey }) => propertyKey === property);
  return Boolean(path && (path.options?.transform ?? schemas.some(({ options }) => options?.toJSON?.transform)));
}

let report: (message: string) => void = () => undefined;

/** This library has no logger of its own. The listener hears of each property once. */
export const onConcealed = (listener: typeof report): void => void (report = listener);

const reportedOf = memoized((_dto: Class) => new Set<string>());

function leaveOut(dto: Class, property: string, cause: string): undefined {
  if (reportedOf(dto).has(property)) return;
  reportedOf(dto).add(property);
  report(
    `${dto.name}.${property}: it is not sent, because ${cause}. ` +
      'Add @Exclude({ toPlainOnly: true }), so that the schema says so too, or @Expose() to send it.',
  );
}

/** `toJSON` may go by the object's data, so each is asked: once for all its properties, and again when one is read again. */
const jsonReaderOf = memoized((type: Class) => {
  const read = new Set<string>();
  let last: object | undefined;
  let json: unknown;
  return (source: object, property: string): unknown => {
    if (source !== last || read.has(property)) {
      last = undefined;
      json = (type.prototype as { toJSON(): unknown }).toJSON.call(source);
      last = source;
      read.clear();
    }
    read.add(property);
    return json;
  };
});

/** The parts of Sequelize's and Mongoose's records that tell a column from what else an object may hold. */
interface Row {
  dataValues?: Members;
  _doc?: Members;
  $isEmpty?(path: string): boolean;
}

function askingToJson(dto: Class, type: Class, property: string, isInstance: boolean): Concealer {
  const name = mikroPropertiesOf(type)?.[property]?.serializedName ?? property;
  const jsonOf = jsonReaderOf(type);
  return (source: Row, value) => {
    const isColumn = !source.dataValues || property in source.dataValues;
    if (value === undefined || !isColumn || isThenable(value)) return value;
    let json: unknown;
    try {
      json = jsonOf(source, property);
    } catch (cause) {
      // A plain object may lack what the class's method expects.
      if (!isInstance) return value;
      throw new Error(
        `${dto.name}.${property}: toJSON threw, so Halyard cannot tell whether it is hidden. Mend toJSON, or add @Expose().`,
        { cause },
      );
    }
    if (!isRecord(json)) return value;
    const shown = json[name];
    // Mongoose drops an empty object, and leaves its getters out.
    if (shown === undefined && isRecord(value) && source.$isEmpty?.(property)) return value;
    if (shown === undefined || (shown === null && value !== null)) return leaveOut(dto, property, 'toJSON hides it');
    const isMasked = typeof value === 'string' && typeof shown === 'string' && shown !== source._doc?.[property];
    return isMasked ? shown : value;
  };
}

/** For objects of the class `owner`, or plain ones, that go out as `dto`. Undefined where no ORM has a say. */
export function concealerOf(dto: Class, owner: Class | undefined, property: string): Concealer | undefined {
  const isKin = owner !== undefined && (descendsFrom(owner, dto) || descendsFrom(dto, owner));
  const type = isKin ? owner : dto;
  const mapped = mikroPropertiesOf(type);
  if (mapped?.[property]?.hidden)
    return (_source, value) => (value === undefined ? value : leaveOut(dto, property, 'it is hidden: true'));
  if (owner && 'toJSON' in owner.prototype && isMongoosePath(dto, property))
    return askingToJson(dto, owner, property, true);
  if (!hasOwnToJson(type) || (mapped && !mapped[property]) || (owner && !isKin)) return undefined;
  return askingToJson(dto, type, property, isKin);
}
