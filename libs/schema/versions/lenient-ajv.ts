import type { Ajv2020, Options } from 'ajv/dist/2020.js';
import { ajv2020, ajvFormats } from '../../on-demand/index.cjs';

/** For other people's schemas: an unknown keyword or format is an annotation, as the specification says. */
export function lenientAjv(options: Options, Dialect = ajv2020().Ajv2020): Ajv2020 {
  const ajv = new Dialect({ strict: false, logger: false, ownProperties: true, ...options });
  ajvFormats().default(ajv);
  return ajv;
}
