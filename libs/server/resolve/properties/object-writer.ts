import type { Class, Field, Shape } from '../../../schema/index.js';
import { memoized } from '../../../wire/index.js';
import { dateText, numberText } from './json-text.js';
import { fragment, output, type Fragment } from './output.js';
import { plainValue } from './plain-properties.js';
import { shapeFor } from './shape-for.js';
import { isBackReference, type Trail } from './trail.js';
import { writerCode } from './writer-code.js';

/** Writes an object's members, without its braces. */
export type ObjectWriter = (source: object, outer: Trail | undefined) => void;

const NO_PROTOTYPE_YET = {};

/** What the generated code for one property turns to. It remembers the writer for the class that it saw last. */
class Slot {
  prototype: unknown = NO_PROTOTYPE_YET;
  dto?: Class;
  writeMembers?: ObjectWriter;
  readonly read: Field['read'];
  readonly key: Fragment;

  constructor(private readonly field: Field) {
    this.read = field.read;
    this.key = fragment(`${JSON.stringify(field.name)}:`);
  }

  /** Prepares for an object, if it has a declared shape. */
  adopt(value: object): boolean {
    const content = this.field.content();
    const shape = shapeFor(content, value);
    if (!shape) return false;
    this.writeMembers = nestedWritersOf(shape)(shape.fieldsFor(value));
    this.dto = shape.dto;
    // A discriminator goes by each object's own data.
    if (!content.variants) this.prototype = Object.getPrototypeOf(value);
    return true;
  }

  writeMember(value: unknown, trail: Trail): void {
    this.write(value, trail, this.key);
  }

  writeItem(item: unknown, trail: Trail): void {
    this.write(item, trail, undefined);
  }

  /** Whatever has no fast path goes through the plain writer, so the two cannot differ on it. */
  private write(value: unknown, trail: Trail, key: Fragment | undefined): void {
    const content = value === null ? undefined : this.field.content(trail.value);
    const kind = value instanceof Date ? 'date' : typeof value;
    const isFast = kind === 'date' || kind === 'string' || kind === 'number';
    if (content && !(isFast && (content.conversion ?? kind) === kind)) {
      return output.withValue(plainValue(value, content, trail), (plain) => writePlain(plain, key));
    }
    if (key) output.next(key);
    if (typeof value === 'string') output.string(value);
    else output.ascii(typeof value === 'number' ? numberText(value) : value instanceof Date ? dateText(value) : 'null');
  }
}

/** With no value, a member is left out and an item is null. */
function writePlain(plain: unknown, key: Fragment | undefined): void {
  if (key && plain === undefined) return;
  if (key) output.next(key);
  output.json(JSON.stringify(plain ?? null));
}

/**
 * Generated, because each property then has loads and calls of its own for the engine to specialise, where closures
 * would share one of each.
 */
export function objectWriter(dto: Class, fields: Field[]): ObjectWriter {
  const slots = fields.map((field) => new Slot(field));
  const scope = { dto, slots, output, numberText, isBackReference };
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- names enter the code only as string literals
  const make = new Function(...Object.keys(scope), writerCode(fields));
  return (make as (...values: unknown[]) => ObjectWriter)(...Object.values(scope));
}

const nestedWritersOf = memoized(({ dto }: Shape) => memoized((fields: Field[]) => objectWriter(dto, fields)));
