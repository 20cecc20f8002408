import type { Options } from 'ajv';
import type { JsonSchema } from '../wire/index.js';
import { fitted, withImpliedTypes } from './compose/index.js';
import { lenientAjv, metaSchemaErrorIn } from './versions/lenient-ajv.js';

interface Stated {
  /** In the form that a strict validator asks for. Open where there is a `mistake`. */
  schema: JsonSchema;
  /** Why no validator can use it. */
  mistake?: string;
  /** Why a strict validator cannot use it: it has an unknown keyword or format, which other validators ignore. */
  oddity?: string;
}

function complaintOf(schema: JsonSchema, options: Options): string | undefined {
  try {
    lenientAjv({ meta: false, validateSchema: false, ...options }).compile(schema);
    return undefined;
  } catch (error) {
    return (error as Error).message.replace(/^strict mode: | from id #$/, '');
  }
}

/** Reads a whole schema that a user wrote. */
export function readStated({ $schema: _dialect, $id: _id, ...rules }: JsonSchema): Stated {
  const mistake = metaSchemaErrorIn(rules) ?? complaintOf(rules, {});
  if (mistake) return { schema: {}, mistake };
  const schema = fitted(withImpliedTypes(rules));
  return { schema, oddity: complaintOf(schema, { strict: true }) };
}
