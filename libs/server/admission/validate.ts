import { memoized, type JsonSchema, type Violation } from '../../wire/index.js';
import { fileViolations } from '../body/files.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { errorsWanted, invalid } from '../exchange/problem.js';
import { validatorOf } from '../exchange/schema-validation.js';
import type { Body } from '../model/model.js';
import { override } from '../nest/read/http.js';
import { narrowingViolations } from './narrow.js';
import { validateUnpiped } from './unpiped.js';

const statedValidator = memoized((schema: JsonSchema) => validatorOf(schema));

function statedViolations({ stated }: Body, value: unknown, wanted: number): Violation[] {
  if (!stated || Buffer.isBuffer(value)) return [];
  return statedValidator(stated)(value ?? (stated.type === 'object' ? {} : null), wanted);
}

/** Everything that Halyard itself checks of a body, with all its errors in one answer. */
export async function validateBody(
  exchange: RouteExchange,
  body: Body,
  narrowing: JsonSchema | undefined,
): Promise<void> {
  const { request } = exchange;
  const unpiped = await validateUnpiped(exchange, 'body');
  const declared = [
    ...unpiped.violations,
    ...statedViolations(body, request.body, errorsWanted(exchange)),
    ...fileViolations(request, body.files),
  ];
  const refused = new Set(declared.map(({ pointer }) => pointer));
  const narrowed = narrowing ? await narrowingViolations(narrowing, exchange) : [];
  const found = [...declared, ...narrowed.filter(({ pointer }) => !refused.has(pointer))];
  if (found.length > 0) throw invalid(exchange, 'body', found);
  unpiped.accept();
}

export async function validateQuery(exchange: RouteExchange): Promise<void> {
  const { request } = exchange;
  // Express parses the query anew for each reader.
  const { query } = override(request, { query: request.query });
  Reflect.deleteProperty(query, '__proto__');
  const { violations, accept } = await validateUnpiped(exchange, 'query');
  if (violations.length > 0) throw invalid(exchange, 'query', violations);
  accept();
}
