import { types } from 'node:util';
import { isUnloaded, mayBeUnloaded, type Class, type Field, type Shape } from '../../../schema/index.js';
import { isThenable, memoized } from '../../../wire/index.js';
import { fragment, type Fragment, type Sink } from './output.js';
import { plainValue } from './plain-properties.js';
import { shapeFor } from './shape-for.js';
import { isBackReference } from './trail.js';
import type { Trail } from './walk.js';
import { writerCode } from './writer-code.js';

/** Writes an object's members, without its braces. What has to be waited for goes to the walk's `promised` instead. */
export type ObjectWriter = (source: object, outer: Trail) => void;

const NO_PROTOTYPE_YET = {};

/** What the generated code for one property turns to. It remembers the writer for the class that it saw last. */
class Slot {
  prototype: unknown = NO_PROTOTYPE_YET;
  dto?: Class;
  writeMembers?: ObjectWriter;
  readonly read: Field['read'];
  readonly key: Fragment;

  constructor(
    readonly field: Field,
    private readonly output: Sink,
  ) {
    this.read = field.read;
    this.key = fragment(`${JSON.stringify(field.name)}:`);
  }

  /** Prepares for an object, if it has a declared shape. */
  adopt(value: object): boolean {
    const content = this.field.content();
    const shape = shapeFor(content, value);
    if (!shape || isUnloaded(value)) return false;
    this.writeMembers = nestedWritersOf(this.output)(shape)(shape.fieldsFor(value));
    this.dto = shape.dto;
    // Each object's own data tells its subclass, and whether it is loaded.
    if (!content.variants && !shape.branches && !mayBeUnloaded(value)) this.prototype = Object.getPrototypeOf(value);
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
    const { output } = this;
    const content = value === null ? undefined : this.field.content(trail.value);
    const kind = value instanceof Date ? 'date' : typeof value;
    const isFast = kind === 'date' || kind === 'string' || kind === 'number';
    if (content && !(isFast && !content.shape && (content.conversion ?? kind) === kind))
      return this.writePlain(isThenable(value) ? value : plainValue(value, content, trail), trail, key);
    if (key) output.next(key);
    if (typeof value === 'string') output.string(value);
    else if (typeof value === 'number') output.number(value);
    else if (value instanceof Date) output.date(value);
    else output.ascii('null');
  }

  /** With no value, a member is left out and an item is null. */
  private writePlain(plain: unknown, { walk: { promised } }: Trail, key: Fragment | undefined): void {
    if (isThenable(plain)) {
      promised.count++;
      // A later property may throw, and then nobody would be listening.
      if (types.isPromise(plain)) plain.catch(() => undefined);
    } else if (!key || plain !== undefined) {
      if (key) this.output.next(key);
      this.output.json(JSON.stringify(plain ?? null));
    }
  }
}

/**
 * Generated, because each property then has loads and calls of its own for the engine to specialise, where closures
 * would share one of each.
 */
export function objectWriter(dto: Class, fields: Field[], output: Sink): ObjectWriter {
  const slots = fields.map((field) => new Slot(field, output));
  const scope = { dto, slots, output, isBackReference };
  // The engine shares what it has learnt between functions of the same text, so each output gets a text of its own.
  const code = `${writerCode(fields)} // ${output.constructor.name}`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- names enter the code only as string literals
  const make = new Function(...Object.keys(scope), code);
  return (make as (...values: unknown[]) => ObjectWriter)(...Object.values(scope));
}

const nestedWritersOf = memoized((output: Sink) =>
  memoized(({ dto }: Shape) => memoized((fields: Field[]) => objectWriter(dto, fields, output))),
);
