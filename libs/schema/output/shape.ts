import type { ClassTransformOptions } from 'class-transformer';
import type { Class } from '../class.js';
import type { SchemaPlace } from '../standard/place.js';

/** `ClassSerializerInterceptor`'s constructor options, overlaid with `@SerializeOptions`. */
export type SerializationOptions = ClassTransformOptions & { type?: Class };

/** What `@Type` converts a value to on its way out. */
export type Conversion = 'string' | 'number' | 'boolean' | 'date';

/** What a property holds, or each of its items. With neither shape nor conversion, values go by their own class. */
export interface Content {
  /** The options for instances found in it. */
  options: SerializationOptions;
  shape?: Shape;
  /** The subclasses of a discriminator, by the value of its `property`. `shape` is for what matches none. */
  variants?: { property: string; shapes: Map<unknown, Shape> };
  conversion?: Conversion;
  /** It is declared as a Map, so a plain object counts as one too. This is what the values hold. */
  entries?: Content;
  /** What an object or a list holds depends on the branch that it is in. `choose` gives nothing where it is in none. */
  union?: { choose(value: object): Content | undefined; shapes(): Shape[] };
  /** Each item or entry has a content of its own. One that has none is left out. */
  at?: (step: number | string) => Content | undefined;
  /** Overrides `isScalar` of the field's expectations. */
  isScalar?: boolean;
  /** The property whose value or items these are. */
  field?: Field;
}

/** One property that goes out. */
export interface Field {
  property: string;
  /** `Order.total`, for messages. */
  member: string;
  /** The class that its `@Related` names. It holds keys of that class, or records in their place. */
  related: (() => Class) | undefined;
  /** What its schema promises. */
  expected: () => Expectations;
  /** Its name on the wire. */
  name: string;
  /** It is declared as an array or a Set. */
  many: boolean;
  /** It has `@Embedded`, so it goes under `_embedded` and not among the properties. */
  embedded: boolean;
  /** A `@Transform` stands between its declared type and what goes out. */
  transformed: boolean;
  /** Its value after getters, methods and `@Transform`, which may give a promise. Undefined where it is hidden. */
  read: (source: object) => unknown;
  /** `read` gives `source[property]` and no more. Only a field from `fieldsFor` can know that. */
  stored: boolean;
  /** A function, because classes refer to each other. Only a `@Type` that takes an argument looks at the source. */
  content: (source?: object) => Content;
  /** Its `@Type` takes an argument. */
  dynamic: boolean;
  /** Where a Standard Schema declares it. */
  standard?: { place: SchemaPlace; isRequired: boolean };
}

export interface Expectations {
  isRequired: boolean;
  /** A whole record has a value for it, whether or not that goes out. */
  isHeld: boolean;
  /** Its value, or each of its items, is a string, a number or a boolean. */
  isScalar: boolean;
}

/** A discriminator's property, and its value for one subclass. */
export interface Tag {
  property: string;
  value: unknown;
}

/** What goes out of a class under one set of options: the writers and the output schema are all made from it. */
export interface Shape {
  dto: Class;
  options: SerializationOptions;
  fields: Field[];
  /** Declared properties that do not go out. */
  hidden: string[];
  /** It, or a class inside it, has a rename, a transform, a group or a version: serialising twice would be wrong. */
  rewrites: boolean;
  tag?: Tag;
  /** For a Standard Schema that is a union: the shapes of which each object has one. */
  branches?: Shape[];
  /** The fields for objects of this source's own class, which may hide or mask more than the declared one. */
  fieldsFor: (source: object) => Field[];
}
