import type { Field, Shape } from '../../../schema/index.js';
import { memoized, once, type MaybePromise } from '../../../wire/index.js';
import { objectWriter, type ObjectWriter } from './object-writer.js';
import { output } from './output.js';
import { plainProperties } from './plain-properties.js';

type PropertiesWriter = (source: object) => void;

/** False under `--disallow-code-generation-from-strings`. */
const mayGenerateCode = once((): boolean => {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- an empty function, as a probe
    return Boolean(new Function(''));
  } catch {
    return false;
  }
});

const stringifying =
  (shape: Shape): PropertiesWriter =>
  (source) =>
    output.withValue(plainProperties(shape, source), (properties) => {
      const members = JSON.stringify(properties).slice(1, -1);
      if (!members) return;
      output.separate();
      output.json(members);
    });

/** Code is generated when the first object of a class arrives, so start-up pays nothing. */
function generating(shape: Shape): PropertiesWriter {
  const writerFor = memoized((fields: Field[]) => {
    const properties = fields.filter((field) => !field.embedded);
    return objectWriter(shape.dto, properties);
  });
  let lastFields: Field[] | undefined;
  let write: ObjectWriter;
  return (source) => {
    const fields = shape.fieldsFor(source);
    if (fields !== lastFields) {
      write = writerFor(fields);
      lastFields = fields;
    }
    write(source, undefined);
  };
}

/** Writes the properties of a resource, without the embedded ones, as members of the object that is open. */
export const compileProperties = memoized((shape: Shape): PropertiesWriter =>
  mayGenerateCode() ? generating(shape) : stringifying(shape),
);

/** Those properties alone, each with a leading comma: `,"id":1,"name":"x"`. */
export const writtenProperties = (shape: Shape, source: object): MaybePromise<Buffer> =>
  output.collect(() => compileProperties(shape)(source));
