import type { Ajv2020, Options } from 'ajv/dist/2020.js';
import { ajv2020, ajvFormats } from '../../on-demand/index.cjs';
import { once, type JsonSchema } from '../../wire/index.js';

/** For other people's schemas: an unknown keyword or format is an annotation, as the specification says. */
export function lenientAjv(options: Options, Dialect = ajv2020().Ajv2020): Ajv2020 {
  const ajv = new Dialect({ strict: false, logger: false, ownProperties: true, ...options });
  ajvFormats().default(ajv);
  return ajv;
}

/** Compiling the meta-schema is slow, so it is done once, and only when needed. */
const metaValidator = once(() => lenientAjv({ validateFormats: false }));

/** The first reason why this is not a valid JSON Schema, if there is one. */
export function metaSchemaErrorIn(schema: JsonSchema): string | undefined {
  const ajv = metaValidator();
  return ajv.validateSchema(schema) === true ? undefined : ajv.errorsText(ajv.errors?.slice(0, 1), { dataVar: '#' });
}
