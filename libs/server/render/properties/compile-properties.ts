import { memoized, once, type Field, type Shape } from '../../../schema/output/index.js';
import { then, type MaybePromise } from '../../../wire/index.js';
import { objectWriter, type ObjectWriter } from './object-writer.js';
import { plainProperties } from './plain-properties.js';
import { AFTER_VALUE } from './writer-code.js';

type PropertiesWriter = (source: object) => MaybePromise<string>;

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
    then(plainProperties(shape, source), (properties) => {
      const members = JSON.stringify(properties).slice(1, -1);
      return members && `,${members}`;
    });

/** Code is generated when the first object of a class arrives, so start-up pays nothing. */
function generating(shape: Shape): PropertiesWriter {
  const writerFor = memoized((fields: Field[]) => {
    const properties = fields.filter((field) => !field.embedded);
    return objectWriter(shape.dto, properties, '');
  });
  let lastFields: Field[] | undefined;
  let write: ObjectWriter;
  return (source) => {
    const fields = shape.fieldsFor(source);
    if (fields !== lastFields) {
      write = writerFor(fields);
      lastFields = fields;
    }
    return write('', AFTER_VALUE, source, undefined);
  };
}

/** Writes the properties of a resource, without the embedded ones, each with a leading comma: `,"id":1,"name":"x"`. */
export const compileProperties = memoized((shape: Shape): PropertiesWriter =>
  mayGenerateCode() ? generating(shape) : stringifying(shape),
);
