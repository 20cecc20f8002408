import 'reflect-metadata';
import type { TypeMetadata } from 'class-transformer';
import { memoized } from '../../wire/index.js';
import { descriptorOf, knownLineageOf, type Class } from '../class.js';
import { designTypeOf, factsOf } from '../facts.js';
import type { Rule } from '../rules/index.js';
import { transformerMetadata } from '../transformer-metadata.js';
import { branchesAt, outputObjectsOf } from '../standard/classes.js';
import { apiPropertiesOf, apiTypeOf } from './api-property.js';
import { allRulesOf, declaresAnything } from './declarations.js';
import { recordsOf } from './visibility.js';

export const embeddedOf = memoized((dto: Class) => factsOf(dto, 'embedded'));

export const relatedOf = memoized((dto: Class) => factsOf(dto, 'related'));

export const typeDecoratorOf = (dto: Class, property: string): TypeMetadata | undefined =>
  recordsOf(transformerMetadata()._typeMetadatas, dto, property)[0];

/** TypeScript's record of a property's type, or of a method's result. */
export function reflectedTypeOf(dto: Class, property: string): unknown {
  if (typeof descriptorOf(dto, property)?.value === 'function') {
    return Reflect.getMetadata('design:returntype', dto.prototype as object, property);
  }
  return designTypeOf(dto, property) ?? typeDecoratorOf(dto, property)?.reflectedType;
}

/** What `@Type` names. One that takes an argument says nothing without a source. */
export function decoratedTypeOf(dto: Class, property: string, source?: object): unknown {
  const decorator = typeDecoratorOf(dto, property);
  if (!decorator?.typeFunction) return decorator?.reflectedType;
  const help = source && { newObject: {}, object: source, property };
  try {
    return decorator.typeFunction(help);
  } catch (error) {
    if (source || decorator.typeFunction.length === 0) throw error;
    return undefined;
  }
}

export const hasDynamicType = (dto: Class, property: string): boolean =>
  Boolean(typeDecoratorOf(dto, property)?.typeFunction?.length);

const BUILT_IN = new Set('Object Function Array Set Map Promise String Number Boolean BigInt Symbol Date'.split(' '));

/** A class whose declarations say what goes out: not a built-in, and not a value like ObjectId that has `toJSON`. */
export function isShaped(type: unknown): type is Class {
  if (typeof type !== 'function' || !type.prototype) return false;
  const dto = type as Class;
  if (declaresAnything(dto)) return true;
  const prototype = dto.prototype as object;
  return !BUILT_IN.has(dto.name) && !('toJSON' in prototype) && !(Symbol.iterator in prototype);
}

/** The class of a property's value or items. */
export function nestedClassOf(dto: Class, property: string, source?: object): Class | undefined {
  const decorated = decoratedTypeOf(dto, property, source);
  if (isShaped(decorated)) return decorated;
  const target = [embeddedOf(dto).get(property)?.target()].flat()[0];
  if (target || (decorated && decorated !== Array)) return target;
  return [apiTypeOf(apiPropertiesOf(dto).get(property)).type, reflectedTypeOf(dto, property)].find(isShaped);
}

export const isKindOf = (type: unknown, name: 'Array' | 'Set' | 'Map'): boolean =>
  typeof type === 'function' && knownLineageOf(type as Class).some((owner) => owner.name === name);

/** Array, Set, Map, or an ORM's own class for a list. */
export const isCollection = (type: unknown): boolean =>
  typeof type === 'function' && type !== String && Symbol.iterator in Object(type.prototype) && !isShaped(type);

export const holdsDates = (dto: Class, property: string): boolean =>
  Reflect.getMetadata('design:type', dto.prototype as object, property) === Date ||
  branchesAt(outputObjectsOf(dto), property).some(({ native }) => native === 'date');

export function isMany(dto: Class, property: string): boolean {
  if (branchesAt(outputObjectsOf(dto), property).some(({ kind }) => kind === 'array')) return true;
  const reflected = reflectedTypeOf(dto, property);
  if (reflected === String || reflected === Number || reflected === Boolean) return false;
  if (isKindOf(reflected, 'Array') || isKindOf(reflected, 'Set')) return true;
  if (isKindOf(reflected, 'Map')) return false;
  if (isCollection(reflected) && (nestedClassOf(dto, property) || relatedOf(dto).has(property))) return true;
  const api = apiPropertiesOf(dto).get(property);
  if (Array.isArray(embeddedOf(dto).get(property)?.target()) || api?.type === 'array' || apiTypeOf(api).depth > 0) {
    return true;
  }
  // TypeScript records `Line[] | null` as Object.
  if (reflected !== undefined && reflected !== Object && reflected !== Promise) return false;
  const { rules = [], nested } = allRulesOf(dto).get(property) ?? {};
  return nested === 'each' || rules.some((rule) => rule.each || asksForArray(rule));
}

export const asksForArray = ({ builtIn }: Rule): boolean => builtIn?.decorator.includes('Array') ?? false;
