import { concealerOf } from '../records/index.js';
import { TransformationType, type TransformMetadata } from 'class-transformer';
import { then, type Members } from '../../wire/index.js';
import { descendsFrom, descriptorOf, type Class } from '../class.js';
import { designTypeOf } from '../facts.js';
import type { Branch } from '../standard/branch.js';
import type { Field, SerializationOptions } from './shape.js';
import {
  excludesProperty,
  exposesAnything,
  exposureOf,
  isExposed,
  isMeantToGoOut,
  needsExposure,
  runsOnlyOnTheWayIn,
  transformsOf,
} from './visibility.js';

/** How objects of one class are seen through a declared class. */
export interface View {
  dto: Class;
  options: SerializationOptions;
  /** Other classes that have a say: the source's own, and that of the `type` option. They can only hide and mask. */
  others: Class[];
  /** The `type` option would have turned the source into an instance first. */
  converted: boolean;
  /** The source's own class. */
  owner?: Class;
  /** The class's Standard Schema, or one branch of it. */
  object?: Branch;
}

export type Reader = Pick<Field, 'read' | 'stored' | 'transformed'>;
type Read = Field['read'];

/** The source as `this` for the class's getters and methods, which may use each other. */
const asInstance = (dto: Class, source: object): object =>
  source instanceof dto
    ? source
    : new Proxy(source, {
        get: (target, key, self): unknown =>
          key in target ? Reflect.get(target, key) : Reflect.get(dto.prototype as object, key, self),
      });

/** Reads a getter, a method or a field that holds a function; undefined where the property is none of them. */
function computationOf({ dto, converted }: View, property: string): Read | undefined {
  const descriptor = descriptorOf(dto, property);
  const mayHoldFunction = isExposed(dto, property) && [Function, Object].includes(designTypeOf(dto, property) as never);
  const callable = typeof descriptor?.value === 'function' || mayHoldFunction;
  if (!descriptor && !callable) return undefined;
  const classWins = converted && descriptor !== undefined && !descriptor.set;
  return (source) => {
    const own = !classWins && property in source;
    const self = own ? source : asInstance(dto, source);
    const value: unknown = Reflect.get(own ? source : (dto.prototype as object), property, self);
    return callable && typeof value === 'function' ? (value.call(self) as unknown) : value;
  };
}

/** Classes made by `OmitType` and its kin share their transforms with the original, and each must run once. */
function transformChainOf({ dto, options, others, converted }: View, property: string): TransformMetadata[] {
  const chain = transformsOf(dto, property, options, converted);
  for (const other of others) {
    const extra = transformsOf(other, property, options, converted && other === options.type).filter(
      ({ transformFn }) => !chain.some((known) => known.transformFn === transformFn),
    );
    if (descendsFrom(other, dto)) chain.push(...extra);
    else chain.unshift(...extra);
  }
  return chain;
}

/** The other class shows only what has `@Expose`. A class that uses no `@Expose` at all is not bound by the options. */
const leavesUnexposed = (other: Class, property: string, options: SerializationOptions): boolean =>
  !isExposed(other, property) && needsExposure(other, exposesAnything(other) ? options : {});

/** How to get the value of a property that the declared class shows; undefined where another class hides it. */
export function readerOf(view: View, property: string): Reader | undefined {
  const { dto, options, others, converted } = view;
  if (excludesProperty(dto, property, options, converted)) return undefined;
  if (others.some((other) => excludesProperty(other, property, options, converted && other === options.type))) {
    return undefined;
  }

  const compute = computationOf(view, property);
  const chain = transformChainOf(view, property);
  const unexposed = others.some((other) => leavesUnexposed(other, property, options));
  if (unexposed && !compute && chain.length === 0) return undefined;

  // On its way into a class, a property is read under its name on the wire.
  const exposure = exposureOf(others.find((other) => other === options.type) ?? dto, property);
  const alias = converted && !exposure?.toPlainOnly ? exposure?.name : undefined;
  const get: Read = compute ?? ((source) => (source as Members)[property]);
  const conceal = isMeantToGoOut(dto, property)
    ? undefined
    : concealerOf({ dto, property, isTransformed: chain.length > 0 }, view.owner);
  const load: Read = conceal ? (source) => conceal(source, get(source)) : get;
  if (!compute && !alias && chain.length === 0) return { read: load, stored: !conceal, transformed: false };

  const alwaysRuns = compute !== undefined || [dto, ...others].some((owner) => isExposed(owner, property));
  const apply = (value: unknown, obj: object, step: number): unknown => {
    const type = TransformationType[runsOnlyOnTheWayIn(chain[step]) ? 'PLAIN_TO_CLASS' : 'CLASS_TO_PLAIN'];
    const result: unknown = chain[step].transformFn({ value, key: property, obj, type, options });
    return step + 1 < chain.length ? then(result, (next) => apply(next, obj, step + 1)) : result;
  };
  const read: Read = (source) => {
    // Another class can hide a value that the source holds, but not one that the declared class computes.
    if (property in source ? unexposed : !alwaysRuns) return undefined;
    const value = alias && !compute && alias in source ? (source as Members)[alias] : load(source);
    if (chain.length === 0) return value;
    return compute ? then(value, (computed) => apply(computed, source, 0)) : apply(value, source, 0);
  };
  return { read, stored: false, transformed: chain.length > 0 };
}
