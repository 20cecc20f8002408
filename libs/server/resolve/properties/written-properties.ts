import type { Field, Shape } from '../../../schema/index.js';
import { memoized, once, then, type MaybePromise } from '../../../wire/index.js';
import { objectWriter, type ObjectWriter } from './object-writer.js';
import { nowhere, output, type Sink } from './output.js';
import { plainProperties } from './plain-properties.js';
import { Promised } from './promised.js';
import { emptyTrail } from './trail.js';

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

/** Properties as the members of a JSON object, each with a leading comma: `,"id":1,"name":"x"`. */
export function asMembers(properties: object): Buffer {
  const members = JSON.stringify(properties).slice(1, -1);
  return Buffer.from(members && `,${members}`);
}

export const fromMembers = (members: Buffer): Record<string, unknown> =>
  JSON.parse(`{${members.toString('utf8', 1)}}`) as Record<string, unknown>;

/** The properties of a resource, without the embedded ones, as members. Only where one has to be waited for are they walked slowly. */
export function writtenProperties(shape: Shape, source: object, promised = new Promised()): MaybePromise<Buffer> {
  if (mayGenerateCode() && !promised.includes(source)) {
    const written = output.collect(() => writersOf(shape).write(source, emptyTrail(promised)));
    if (!promised.includes(source)) return written;
  }
  return then(plainProperties(shape, source, promised), asMembers);
}

/** Waits for whatever `writtenProperties` would, and writes nothing. */
export function settleProperties(shape: Shape, source: object, promised: Promised): MaybePromise<unknown> {
  if (mayGenerateCode() && !promised.includes(source)) {
    writersOf(shape).scan(source, emptyTrail(promised));
    if (!promised.includes(source)) return undefined;
  }
  return plainProperties(shape, source, promised);
}
