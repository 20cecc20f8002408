// What a class shows of how an ORM maps it.

import { knownLineageOf, type Class } from '../class.js';
import { validatorStorage } from '../rules/validator-metadata.js';

interface MikroProperty {
  hidden?: boolean;
  serializedName?: string;
  serializer?: (value: unknown) => unknown;
}

export const mikroPropertiesOf = ({ prototype }: Class): Record<string, MikroProperty | undefined> | undefined =>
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

export function isMongoosePath(dto: Class, property: string): boolean {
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
export function hasOwnToJson(type: Class): boolean {
  const holder = knownLineageOf(type).find(({ prototype }) => Object.hasOwn(prototype as object, 'toJSON'));
  if (!holder) return false;
  const names = Object.getOwnPropertyNames(holder.prototype);
  // MikroORM adds its own after `__meta`, where a class has none.
  const wasAdded = names.includes('__meta') && names.indexOf('toJSON') > names.indexOf('__meta');
  return !wasAdded && !names.includes('__baseEntity') && !names.includes('getDataValue');
}

/** Its instances have fields of Sequelize's own. */
export const isSequelizeModel = ({ prototype }: Class): boolean => 'getDataValue' in prototype;

/**
 * The class, and those from which `OmitType` and its kin copied the property's rules. `PickType` names what it wants, and
 * so makes a class of its own.
 */
export function declarersOf(dto: Class, property: string): Class[] {
  const lineage = knownLineageOf(dto);
  const isMadeBy = (helper: RegExp): boolean => lineage.some(({ name }) => helper.test(name));
  if (!isMadeBy(/^(Omit|Partial|Intersection)/) || isMadeBy(/^Pick(Class)?Type/)) return [dto];
  const all = validatorStorage().validationMetadatas;
  // Each use of a built-in rule makes a class, which copies share.
  const rulesIn = (owner: Class): unknown[] =>
    (all.get(owner) ?? []).flatMap(({ propertyName, constraintCls }) =>
      propertyName === property && constraintCls?.name === 'CustomConstraint' ? constraintCls : [],
    );
  const own = new Set(lineage.flatMap(rulesIn));
  return [dto, ...([...all.keys()] as Class[]).filter((other) => rulesIn(other).some((rule) => own.has(rule)))];
}

/** Whether a class shows that the ORM may hide the property, so that no schema can require it. */
export const mayBeConcealed = (dto: Class, property: string): boolean =>
  declarersOf(dto, property).some((declarer) => mayConceal(declarer, property));

function mayConceal(dto: Class, property: string): boolean {
  const mapped = mikroPropertiesOf(dto)?.[property];
  if (mapped?.hidden || mapped?.serializer || hasOwnToJson(dto)) return true;
  const { schemas, properties } = mongooseDeclarationsOf(dto);
  const path = properties.find(({ propertyKey }) => propertyKey === property);
  return Boolean(path && (path.options?.transform ?? schemas.some(({ options }) => options?.toJSON?.transform)));
}
