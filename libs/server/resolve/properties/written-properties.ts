import type { Field, Shape } from '../../../schema/index.js';
import { memoized, once, then, type MaybePromise } from '../../../wire/index.js';
import { objectWriter, type ObjectWriter } from './object-writer.js';
import { asMembers } from './members.js';
import { nowhere, output, type Sink, type Span } from './output.js';
import { plainProperties } from './plain-properties.js';
import { Walk } from './walk.js';

/** False under `--disallow-code-generation-from-strings`. */
const mayGenerateCode = once((): boolean => {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- an empty function, as a probe
    return Boolean(new Function(''));
  } catch {
    return false;
  }
});

/** Code is generated when the first object of a class arrives, so start-up pays nothing. */
function writerOf(shape: Shape, sink: Sink): ObjectWriter {
  const writerFor = memoized((fields: Field[]) =>
    objectWriter(
      shape.dto,
      fields.filter((field) => !field.embedded),
      sink,
    ),
  );
  let lastFields: Field[] | undefined;
  let write: ObjectWriter;
  return (source, trail) => {
    const fields = shape.fieldsFor(source);
    if (fields !== lastFields) {
      write = writerFor(fields);
      lastFields = fields;
    }
    write(source, trail);
  };
}

const writersOf = memoized((shape: Shape) => ({ write: writerOf(shape, output), scan: writerOf(shape, nowhere) }));

/** The properties of a resource, without the embedded ones, as members. Only where one has to be waited for are they walked slowly. */
export function writtenProperties(shape: Shape, source: object, walk = new Walk()): MaybePromise<Span> {
  const { promised, room } = walk;
  if (mayGenerateCode() && !promised.includes(source)) {
    const written = output.keep(writersOf(shape).write, source, walk.trail);
    if (!promised.includes(source)) return written;
    walk.room = room;
  }
  return then(plainProperties(shape, source, walk), asMembers);
}

/** Waits for whatever `writtenProperties` would, and writes nothing. */
export function settleProperties(shape: Shape, source: object, walk: Walk): MaybePromise<unknown> {
  const { promised, room } = walk;
  if (mayGenerateCode() && !promised.includes(source)) {
    writersOf(shape).scan(source, walk.trail);
    if (!promised.includes(source)) return undefined;
    walk.room = room;
  }
  return plainProperties(shape, source, walk);
}
