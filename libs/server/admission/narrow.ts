import { asConverted } from '../../schema/index.js';
import { isRecord, type JsonSchema, type Violation } from '../../wire/index.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { errorsWanted, invalid } from '../exchange/problem.js';
import { validatorOf } from '../exchange/schema-validation.js';
import type { Input } from '../model/inputs/types.js';
import type { Body } from '../model/model.js';
import { asWanted } from '../nest/patch/stop-early.js';
import { rulesOf } from '../policy/narrowing.js';
import { holdToLimits } from './body-limits.js';
import { asHandled } from './only-sent.js';
import { valueFor } from './violations.js';

/** A schema that renames or reshapes a member, at any depth, must not hide it from the narrowing. */
function overlaid(sent: unknown, parsed: unknown): unknown {
  if (typeof parsed === 'bigint') return Number(parsed);
  // As a number, NaN would pass any bound.
  if (Number.isNaN(parsed)) return 'NaN';
  if (parsed instanceof Date) return sent ?? parsed.toJSON();
  if (Array.isArray(sent))
    return sent.map((item, index) =>
      overlaid(item, (Array.isArray(parsed) && parsed.length === sent.length ? parsed : sent)[index]),
    );
  if (!isRecord(parsed)) return isRecord(sent) ? sent : (parsed ?? sent);
  if (sent !== undefined && !isRecord(sent)) return sent;
  const members = Object.entries(parsed).map(([name, member]) => [name, overlaid(sent?.[name], member)] as const);
  return { ...sent, ...Object.fromEntries(members) };
}

async function convertedValue(
  value: unknown,
  { dto, list, validations, standardSchema, schema }: Input,
): Promise<unknown> {
  if (standardSchema) return overlaid(value, (await standardSchema['~standard'].validate(value)).value);
  if (!dto) return value ?? schema.default;
  const convert = (item: unknown): unknown => asConverted(dto, item, validations[0]);
  return list && Array.isArray(value) ? value.map(convert) : convert(value ?? {});
}

/** The body as its classes convert and default it for the handler, under the names that clients send. */
async function convertedBody(exchange: RouteExchange, { inputs }: Body): Promise<unknown> {
  const { request } = exchange;
  let body = request.body ?? {};
  for (const input of inputs) {
    const value = asHandled(await convertedValue(valueFor(input, 'body', request), input), input, exchange);
    if (input.key === undefined) body = value ?? body;
    else body = { ...body, [input.key]: value };
  }
  return body;
}

/** Runs the application's pipes on a copy, since what they say of a body is clearer than what a narrowing would. */
async function tryPipes({ request }: RouteExchange, { inputs }: Body): Promise<void> {
  for (const input of inputs.filter(({ open, list }) => !open && !list)) {
    const sent = valueFor(input, 'body', request);
    let value = asWanted(structuredClone(sent), sent);
    for (const pipe of input.pipes) value = await pipe.transform(value, input.argument!.metadata);
  }
}

export async function narrowingViolations(narrowing: JsonSchema, exchange: RouteExchange): Promise<Violation[]> {
  const { route } = exchange;
  const violations = validatorOf(rulesOf(route, narrowing, exchange))(
    await convertedBody(exchange, route.body!),
    errorsWanted(exchange),
  );
  if (violations.length > 0) await tryPipes(exchange, route.body!);
  return violations;
}

/** For a body of which Halyard checks nothing else. */
export async function holdToNarrowing(narrowing: JsonSchema | undefined, exchange: RouteExchange): Promise<void> {
  if (!narrowing) return;
  holdToLimits(exchange);
  const violations = await narrowingViolations(narrowing, exchange);
  if (violations.length > 0) throw invalid(exchange, 'body', violations);
}
