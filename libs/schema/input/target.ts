import type { ClassTransformOptions, TypeMetadata } from 'class-transformer';
import { descendsFrom, type Class } from '../class.js';
import { transformerMetadata } from '../transformer-metadata.js';

export interface Discriminator {
  property: string;
  subTypes: { name: string; value: Class }[];
  /** The converted object keeps the property. */
  kept: boolean;
}

/** What class-transformer turns a property's value, or each of its items, into. */
export interface Target {
  /** Undefined where the value is left as it was sent. */
  type?: Class;
  /** The `@Type` function looks at the object, so the type cannot be known. */
  dynamic?: boolean;
  discriminator?: Discriminator;
  container?: 'map' | 'set';
}

const SCALARS: unknown[] = [String, Number, Boolean, Date, Buffer];
const COLLECTIONS: unknown[] = [Array, Set, Map];

export const isScalar = (type: unknown): boolean => SCALARS.includes(type);

/** Implicit conversion turns an object into an empty one of these, in which nothing is left to check. */
export const isCollection = (type: unknown): boolean => COLLECTIONS.includes(type);

/** The classes that the value, or its items, can become. */
export function classesOf({ type, discriminator }: Target): Class[] {
  const classes = [...(discriminator?.subTypes.map(({ value }) => value) ?? []), type];
  return [...new Set(classes)].filter(
    (dto): dto is Class => dto !== undefined && dto !== Object && !isScalar(dto) && !isCollection(dto),
  );
}

export const isA = (type: unknown, base: Class): boolean =>
  typeof type === 'function' && descendsFrom(type as Class, base);

const asClass = (type: unknown): Class | undefined => (typeof type === 'function' ? (type as Class) : undefined);

function typeIn({ typeFunction, reflectedType, propertyName }: TypeMetadata): Target {
  if (!typeFunction) return { type: asClass(reflectedType) };
  let dynamic = false;
  const watch = (): undefined => void (dynamic = true);
  const object = new Proxy({}, { get: watch, has: () => (dynamic = true), ownKeys: () => watch() ?? [] });
  try {
    const type = asClass(typeFunction({ object, newObject: object, property: propertyName }));
    return dynamic ? { dynamic } : { type };
  } catch (error) {
    if (dynamic) return { dynamic };
    throw error;
  }
}

export function targetOf(dto: Class, property: string, options: ClassTransformOptions = {}): Target {
  const metadata = transformerMetadata().findTypeMetadata(dto, property);
  if (!metadata) {
    if (options.targetMaps) {
      return { type: asClass(options.targetMaps.findLast((map) => map.target === dto)?.properties[property]) };
    }
    if (!options.enableImplicitConversion) return {};
    return { type: asClass(Reflect.getMetadata('design:type', dto.prototype as object, property)) };
  }
  const target = typeIn(metadata);
  const { discriminator, keepDiscriminatorProperty } = metadata.options ?? {};
  if (metadata.reflectedType === Map) target.container = 'map';
  else if (discriminator?.property && discriminator.subTypes) {
    target.discriminator = { ...discriminator, kept: Boolean(keepDiscriminatorProperty) };
  }
  if (isA(metadata.reflectedType, Set)) target.container = 'set';
  return target;
}
