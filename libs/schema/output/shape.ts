import type { ClassTransformOptions } from 'class-transformer';
import type { Class } from '../class.js';

/** `ClassSerializerInterceptor`'s constructor options, overlaid with `@SerializeOptions`. */
export type SerializationOptions = ClassTransformOptions & { type?: Class };

/** One property that goes out. */
export interface Field {
  property: string;
  /** Its name on the wire. */
  name: string;
  /** It is declared as an array or a Set. */
  many: boolean;
  /** It has `@Embedded`, so it goes under `_embedded` and not among the properties. */
  embedded: boolean;
  /** Its value after getters, methods and `@Transform`, which may give a promise. Undefined where it is hidden. */
  read: (source: object) => unknown;
}

/** What goes out of a class under one set of options: the writers and the output schema are all made from it. */
export interface Shape {
  dto: Class;
  fields: Field[];
  /** Declared properties that do not go out. */
  hidden: string[];
  /** It, or a class inside it, has a rename, a transform, a group or a version: serialising twice would be wrong. */
  rewrites: boolean;
}
