import { plainToInstance, type ClassConstructor } from 'class-transformer';
import { memberOf, type Members } from '../../wire/index.js';
import type { Class } from '../class.js';
import type { ValidationOptions } from './input-field.js';
import { readingOf } from './reading.js';
import type { Target } from './target.js';

interface Place {
  options?: ValidationOptions;
  target?: Target;
  /** What the request had here. */
  sent?: unknown;
}

export const isContainer = (value: unknown): value is Members => typeof value === 'object' && value !== null;

const isPlain = (value: object): boolean => {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
};

/** A converted value as JSON, under the names by which it is sent. */
export function wireValue(value: unknown, place: Place): unknown {
  // As text, NaN is refused where a number is wanted. As a number it would pass any bound.
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  if (!isContainer(value)) return value;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? String(value) : value.toISOString();
  if (value instanceof Promise || ArrayBuffer.isView(value)) return place.sent;
  const within = (item: unknown, key: string | number): unknown =>
    wireValue(item, { ...place, sent: memberOf(place.sent, key) });
  if (Array.isArray(value) || value instanceof Set)
    return [...(value as Iterable<unknown>)].map((item, index) => within(item, index) ?? null);
  if (value instanceof Map)
    return defined([...(value as Map<string, unknown>)].map(([key, item]) => [key, within(item, key)]));
  return wireObject(value, place);
}

const defined = (entries: [string, unknown][]): Members =>
  Object.fromEntries(entries.filter(([, value]) => value !== undefined));

function wireObject(object: Members, { options, target, sent }: Place): unknown {
  const dto = isPlain(object) ? undefined : (Object.getPrototypeOf(object) as { constructor: Class }).constructor;
  const members = dto && readingOf(dto, options).members;
  if (!members?.size && typeof object.toJSON === 'function')
    return wireValue((object.toJSON as () => unknown)(), { options });

  const accessors = [...(members?.values() ?? [])].filter(({ computed, read }) => computed && read);
  const entries = [...Object.keys(object), ...accessors.map(({ property }) => property)].map(
    (property): [string, unknown] => {
      const { name = property, target } = members?.get(property) ?? {};
      return [name, wireValue(object[property], { options, target, sent: memberOf(sent, name) })];
    },
  );
  if (target?.discriminator) {
    const { property, subTypes } = target.discriminator;
    entries.push([property, memberOf(sent, property) ?? subTypes.find(({ value }) => value === dto)?.name]);
  }
  return defined(entries);
}

/** class-transformer deletes discriminators from its input, and takes a `constructor` key for the class. */
export function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  if (!isContainer(value) || !isPlain(value)) return value;
  const entries = Object.entries(value).filter(([key]) => key !== 'constructor' && key !== '__proto__');
  return Object.fromEntries(entries.map(([key, member]) => [key, copyOf(member)]));
}

/** The value converted and defaulted as the class declares, as plain JSON under wire names. The argument is left alone. */
export function asConverted(dto: Class, value: unknown, validation?: ValidationOptions): unknown {
  const instance = plainToInstance(dto as ClassConstructor<object>, copyOf(value ?? {}), validation?.transformOptions);
  return wireValue(instance, { options: validation, sent: value });
}
