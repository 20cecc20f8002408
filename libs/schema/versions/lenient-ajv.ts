import { Ajv2020, type Options } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';

/** For other people's schemas: an unknown keyword or format is an annotation, as the specification says. */
export function lenientAjv(options: Options, Dialect = Ajv2020): Ajv2020 {
  const ajv = new Dialect({ strict: false, logger: false, ownProperties: true, ...options });
  formats.default(ajv);
  return ajv;
}
