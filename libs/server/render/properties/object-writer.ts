import type { Class } from '../../../schema/index.js';
import { memoized, type Field, type Shape } from '../../../schema/output/index.js';
import { then, type MaybePromise } from '../../../wire/index.js';
import { appendLater, defer, joinDeferred } from './deferred.js';
import { dateText, escaped, numberText } from './json-text.js';
import { plainValue } from './plain-properties.js';
import { shapeFor } from './shape-for.js';
import { isBackReference, type Trail } from './trail.js';
import { writerCode } from './writer-code.js';

/** Appends an object's members to the text. One long chain of fragments flattens faster than a tree of them. */
export type ObjectWriter = (
  text: string,
  state: number,
  source: object,
  outer: Trail | undefined,
) => MaybePromise<string>;

const NO_PROTOTYPE_YET = {};

/** What the generated code for one property turns to. It remembers the writer for the class that it saw last. */
class Slot {
  prototype: unknown = NO_PROTOTYPE_YET;
  dto?: Class;
  appendObject?: ObjectWriter;
  readonly read: Field['read'];

  constructor(private readonly field: Field) {
    this.read = field.read;
  }

  /** Prepares for an object, if it has a declared shape. */
  adopt(value: object): boolean {
    const content = this.field.content();
    const shape = shapeFor(content, value);
    if (!shape) return false;
    this.appendObject = nestedWritersOf(shape)(shape.fieldsFor(value));
    this.dto = shape.dto;
    // A discriminator goes by each object's own data.
    if (!content.variants) this.prototype = Object.getPrototypeOf(value);
    return true;
  }

  /** Whatever has no fast path goes through the plain writer, so the two cannot differ on it. */
  write(value: unknown, trail: Trail): MaybePromise<string | undefined> {
    if (value === null) return 'null';
    const content = this.field.content(trail.value);
    const { conversion } = content;
    if (value instanceof Date && (conversion ?? 'date') === 'date') return dateText(value);
    if (typeof value === 'string' && (conversion ?? 'string') === 'string') return '"' + escaped(value) + '"';
    if (typeof value === 'number' && (conversion ?? 'number') === 'number') return numberText(value);
    return then(plainValue(value, content, trail), (plain) => JSON.stringify(plain));
  }

  appendItem(text: string, item: unknown, trail: Trail): MaybePromise<string> {
    return then(this.write(item, trail), (written) => text + (written ?? 'null'));
  }
}

/**
 * Generated, because each property then has loads and calls of its own for the engine to specialise, where closures
 * would share one of each.
 */
export function objectWriter(dto: Class, fields: Field[], closing: '}' | ''): ObjectWriter {
  const slots = fields.map((field) => new Slot(field));
  const scope = { dto, slots, escaped, numberText, isBackReference, appendLater, defer, joinDeferred };
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- names enter the code only as string literals
  const make = new Function(...Object.keys(scope), writerCode(fields, closing));
  return (make as (...values: unknown[]) => ObjectWriter)(...Object.values(scope));
}

const nestedWritersOf = memoized(({ dto }: Shape) => memoized((fields: Field[]) => objectWriter(dto, fields, '}')));
