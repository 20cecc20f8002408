import type { Class } from '../../../schema/index.js';
import { memoized, type Content, type Field, type Shape } from '../../../schema/output/index.js';
import { isThenable, then, type MaybePromise } from '../../../wire/index.js';
import { dateText, escaped, numberText } from './json-text.js';
import {
  BEFORE_NEXT_OBJECT,
  BEFORE_OBJECT,
  membersWriter,
  type MembersWriter,
  type ValueWriter,
} from './members-writer.js';
import { plainValue } from './plain-properties.js';
import { shapeFor } from './shape-for.js';
import { isBackReference, type Trail } from './trail.js';

/** Whatever has no fast path goes through the plain writer, so the two cannot differ on it. */
const slowly = (value: unknown, content: Content, trail: Trail): MaybePromise<string | undefined> =>
  then(plainValue(value, content, trail), (plain) => JSON.stringify(plain));

const objectWritersOf = memoized(({ dto }: Shape) => memoized((fields: Field[]) => writerOf(dto, fields, true)));

export function writerOf(dto: Class, fields: Field[], braces: boolean): MembersWriter {
  const valueWriters = fields.map(({ dynamic, content }): ValueWriter => {
    return dynamic ? (value, trail) => slowly(value, content(trail.value), trail) : valueWriter(content());
  });
  return membersWriter(dto, fields, valueWriters, braces);
}

function valueWriter(content: Content): ValueWriter {
  const { conversion, variants } = content;
  let lastPrototype: unknown;
  let lastDto: Class;
  let lastWriter: MembersWriter | undefined;

  /** The writer for a value, if it is an object of a declared class and not inside itself. */
  function objectWriter(value: unknown, trail: Trail): MembersWriter | undefined {
    if (typeof value !== 'object' || value === null || !content.shape || isThenable(value)) return undefined;
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype !== lastPrototype || variants) {
      const shape = shapeFor(content, value);
      if (!shape) return undefined;
      lastWriter = objectWritersOf(shape)(shape.fieldsFor(value));
      lastDto = shape.dto;
      lastPrototype = prototype;
    }
    return isBackReference(trail, value, lastDto) ? undefined : lastWriter;
  }

  function writeOther(value: unknown, trail: Trail): MaybePromise<string | undefined> {
    if (value === null) return 'null';
    if (value instanceof Date && (conversion ?? 'date') === 'date') return dateText(value);
    if (typeof value === 'string' && (conversion ?? 'string') === 'string') return `"${escaped(value)}"`;
    if (typeof value === 'number' && (conversion ?? 'number') === 'number') return numberText(value);
    return slowly(value, content, trail);
  }

  function writeList(items: unknown[], trail: Trail): MaybePromise<string> {
    let text = '[';
    let deferred: MaybePromise<string>[] | undefined;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      const write = objectWriter(item, trail);
      const comma = index === 0 ? '' : ',';
      const part = write
        ? write(item as object, comma ? BEFORE_NEXT_OBJECT : BEFORE_OBJECT, trail)
        : then(writeOther(item, trail), (other) => comma + (other ?? 'null'));
      if (typeof part === 'string') {
        text += part;
      } else {
        // A later item may throw, and then nobody awaits this one.
        part.catch(() => undefined);
        (deferred ??= []).push(text, part);
        text = '';
      }
    }
    if (!deferred) return `${text}]`;
    return Promise.all(deferred.map((part) => Promise.resolve(part))).then((parts) => `${parts.join('')}${text}]`);
  }

  return (value, trail) => {
    if (Array.isArray(value)) {
      return isBackReference(trail, value) ? undefined : writeList(value, { value, dto: undefined, outer: trail });
    }
    const write = objectWriter(value, trail);
    return write ? write(value as object, BEFORE_OBJECT, trail) : writeOther(value, trail);
  };
}
