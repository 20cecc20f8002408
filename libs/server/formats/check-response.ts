import { lenient, memoized } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { validatorOf } from '../exchange/schema-validation.js';
import type { NamedSchema } from '../model/model.js';

// Lenient, since a value that the server's own rules accepted must not fail here.
const validators = memoized(({ schema }: NamedSchema) => validatorOf(lenient(schema)));

/** Checks the very bytes that would go out. */
export function checkResponse(body: Buffer, schema: NamedSchema, exchange: Exchange): void {
  const violations = validators(schema)(JSON.parse(body.toString()));
  if (violations.length === 0) return;
  const found = violations.slice(0, 10).map(({ pointer, detail }) => `${pointer} (${detail})`);
  throw exchange.mistake(
    `its response breaks ${schema.name}.json at ${found.join(', ')}.`,
    'Mend the value, or the declaration of its property.',
  );
}
