import { isRecord, memoized } from '../../wire/index.js';
import type { Class } from '../class.js';
import { show } from '../show.js';
import { isStandardSchema, type StandardSchema } from './standard-schema.js';

const DECLARATION = Symbol.for('halyard.schemaType');

interface Declaration {
  schema: StandardSchema;
  /** The names in the second argument. */
  decorated: string[];
}

/** Any Standard Schema, by the types that it declares. */
interface Typed {
  readonly '~standard': { readonly types?: { readonly input: unknown; readonly output: object } | undefined };
}

type TypeOf<S extends Typed, Side extends 'input' | 'output'> = NonNullable<S['~standard']['types']>[Side];
type KeyOfAny<T> = T extends unknown ? keyof T : never;
type ValueInAny<T, K> = T extends unknown ? (K extends keyof T ? T[K] : never) : never;
type IsUnion<T, Whole = T> = T extends unknown ? ([Whole] extends [T] ? false : true) : never;

/** A class cannot extend a union, so a member that only some of its branches have becomes optional. */
type Instance<T> =
  true extends IsUnion<T> ? Pick<T, keyof T> & { [K in Exclude<KeyOfAny<T>, keyof T>]?: ValueInAny<T, K> } : T;

type Decorators<S extends Typed> = {
  [K in KeyOfAny<TypeOf<S, 'input'>> | KeyOfAny<TypeOf<S, 'output'>>]?: PropertyDecorator | PropertyDecorator[];
};

/** While this is set, each class whose instance a mapped type reads is added to it. */
let mapped: Class[] | undefined;
const made: Class[] = [];

/** The classes that were made of a schema, as numbers, which can stand in its JSON Schema. */
export const numbersOf = memoized((_schema: object): number[] => []);
export const classNumbered = (number: number): Class => made[number];

/**
 * A class to extend, which goes wherever a DTO goes. The schema selects what goes out, and parses what comes in.
 * `decorators` are Halyard's property decorators, by the name of the property.
 */
export function SchemaType<S extends Typed>(
  schema: S,
  decorators: Decorators<S> = {},
): { new (): Instance<TypeOf<S, 'output'>>; readonly schema: S } {
  if (!isStandardSchema(schema)) {
    const cycle = schema === undefined ? ' An import cycle can leave it undefined.' : '';
    throw new TypeError(`SchemaType takes a Standard Schema, such as z.object({ … }), not ${show(schema)}.${cycle}`);
  }
  if (!isRecord(decorators))
    throw new TypeError(`SchemaType takes decorators by property, as in { id: Revision() }, not ${show(decorators)}.`);

  class SchemaClass {
    static readonly schema = schema;
    static readonly [DECLARATION] = { schema, decorated: Object.keys(decorators) };

    constructor() {
      if (mapped) Object.defineProperty(this, 'probe', { get: () => void mapped?.push(new.target) });
    }
  }
  for (const [property, given] of Object.entries(decorators)) {
    // The last is applied first, as when they stand above a property.
    for (const decorate of [given].flat().reverse()) {
      // A factory that was not called gives a decorator, where a decorator gives nothing.
      if (
        typeof decorate !== 'function' ||
        typeof Reflect.apply(decorate, undefined, [SchemaClass.prototype, property]) === 'function'
      )
        throw new TypeError(
          `SchemaType: ${property} has ${show(decorate)} as a decorator. Write one as in Revision().`,
        );
    }
  }
  numbersOf(schema).push(made.push(SchemaClass) - 1);
  return SchemaClass as never;
}

/** An application that has none is spared the checks for their misuse. */
export const hasSchemaTypes = (): boolean => made.length > 0;

export const declarationOf = (dto: unknown): Declaration | undefined =>
  typeof dto === 'function' ? (dto as { [DECLARATION]?: Declaration })[DECLARATION] : undefined;

/** The schema of a class from `SchemaType`, or from nestjs-zod's `createZodDto`. */
export function standardSchemaOf(dto: unknown): StandardSchema | undefined {
  const { isZodDto, schema } = Object(dto) as { isZodDto?: boolean; schema?: unknown };
  return declarationOf(dto)?.schema ?? (isZodDto && isStandardSchema(schema) ? schema : undefined);
}

/**
 * The class from `SchemaType` that `PartialType` or its kin have made this one of. They keep no link to it, but each
 * new object of theirs makes one of that class and reads its members, for their initial values.
 */
export const mappedSourceOf = memoized((dto: Class): Class | undefined => {
  if (!hasSchemaTypes() || standardSchemaOf(dto)) return undefined;
  const found: Class[] = (mapped = []);
  try {
    Reflect.construct(dto, []);
  } catch {
    // The constructor needs arguments.
  }
  mapped = undefined;
  return found[0];
});
