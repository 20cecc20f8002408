import { memoized, pointerTo, type JsonSchema, type Violation } from '../../wire/index.js';
import { fileViolations } from '../body/files.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { errorsWanted } from '../exchange/problem.js';
import { validatorOf } from '../exchange/schema-validation.js';
import type { Body, Route } from '../model/model.js';
import { override } from '../nest/read/http.js';
import { refusalOf } from './faults.js';
import { narrowingViolations } from './narrow.js';
import { isUnpiped, validateUnpiped } from './unpiped.js';

const statedValidator = memoized((schema: JsonSchema) => validatorOf(schema));

function statedViolations({ stated }: Body, value: unknown, wanted: number): Violation[] {
  if (!stated || Buffer.isBuffer(value)) return [];
  return statedValidator(stated)(value ?? (stated.type === 'object' ? {} : null), wanted);
}

/** False where the application's pipes are all that checks the route's body. */
export const needsValidation = ({ body, policy }: Route): boolean =>
  policy !== undefined ||
  Boolean(body!.stated) ||
  body!.files.length > 0 ||
  body!.inputs.some((input) => isUnpiped(input) || input.needsConversion);

/** Everything that Halyard itself checks of a body, with all its errors in one answer. */
export async function validateBody(
  exchange: RouteExchange,
  body: Body,
  narrowing: JsonSchema | undefined,
): Promise<void> {
  const { request } = exchange;
  const unpiped = await validateUnpiped(exchange, 'body');
  const declared = [
    ...statedViolations(body, request.body, errorsWanted(exchange)),
    ...fileViolations(request, body.files),
  ];
  const faulty = new Set<string | undefined>(unpiped.faults.map(({ path }) => pointerTo(path)));
  const refused = new Set([...faulty, ...declared.map(({ pointer }) => pointer)]);
  const narrowed = narrowing ? await narrowingViolations(narrowing, exchange) : [];
  const others = [
    ...declared.filter(({ pointer, rule }) => rule !== 'required' || !faulty.has(pointer)),
    ...narrowed.filter(({ pointer }) => !refused.has(pointer)),
  ];
  if (unpiped.faults.length + others.length > 0) throw refusalOf(unpiped.faults, 'body', exchange, others);
  unpiped.accept();
}

export async function validateQuery(exchange: RouteExchange): Promise<void> {
  const { request } = exchange;
  // Express parses the query anew for each reader.
  const { query } = override(request, { query: request.query });
  Reflect.deleteProperty(query, '__proto__');
  const { faults, accept } = await validateUnpiped(exchange, 'query');
  if (faults.length > 0) throw refusalOf(faults, 'query', exchange);
  accept();
}
