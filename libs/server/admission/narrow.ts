import { asConverted } from '../../schema/index.js';
import type { JsonSchema, Violation } from '../../wire/index.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { errorsWanted, invalid } from '../exchange/problem.js';
import { validatorOf } from '../exchange/schema-validation.js';
import type { Input } from '../model/inputs/types.js';
import type { Body } from '../model/model.js';
import { asWanted } from '../nest/patch/stop-early.js';
import { rulesOf } from '../policy/narrowing.js';
import { holdToLimits } from './body-limits.js';
import { standardViewsOf, violationsOfViews, type Views } from './narrowed-views.js';
import { asHandled } from './only-sent.js';
import { asConvertedFor } from './unpiped.js';
import { valueFor } from './inputs.js';

async function viewsOf(value: unknown, input: Input): Promise<Views> {
  const { dto, list, validations, standardSchema, schema } = input;
  if (standardSchema) return standardViewsOf(value, input);
  const convert = (item: unknown): unknown => asConverted(dto!, item, validations[0]);
  const parsed = !dto
    ? (value ?? schema.default)
    : list && Array.isArray(value)
      ? value.map(convert)
      : convert(value ?? {});
  return { sent: parsed, parsed };
}

/** The body as its classes convert and default it for the handler, under the names that clients send. */
async function convertedBody(exchange: RouteExchange, { inputs }: Body): Promise<Views> {
  const { request } = exchange;
  const bodies: Views = { sent: request.body ?? {}, parsed: request.body ?? {} };
  for (const input of inputs) {
    const views = await viewsOf(valueFor(input, 'body', request), input);
    const sent = asHandled(views.sent, input, exchange);
    // Only a Standard Schema gives two different views.
    const handled = { sent, parsed: views.parsed === views.sent ? sent : asHandled(views.parsed, input, exchange) };
    for (const view of ['sent', 'parsed'] as const) {
      const value = handled[view];
      bodies[view] =
        input.key === undefined ? (value ?? bodies[view]) : { ...(bodies[view] as object), [input.key]: value };
    }
  }
  return bodies;
}

/** Runs the application's pipes on a copy, since what they say of a body is clearer than what a narrowing would. */
async function tryPipes({ request }: RouteExchange, { inputs }: Body): Promise<void> {
  for (const input of inputs.filter(({ open, list }) => !open && !list)) {
    const sent = valueFor(input, 'body', request);
    let value = asWanted(asConvertedFor(input, 'body', structuredClone(sent)), sent);
    for (const pipe of input.pipes) value = await pipe.transform(value, input.argument!.metadata);
  }
}

export async function narrowingViolations(narrowing: JsonSchema, exchange: RouteExchange): Promise<Violation[]> {
  const { route } = exchange;
  const [rules, views] = [rulesOf(route, narrowing, exchange), await convertedBody(exchange, route.body!)];
  const violations = route.body!.inputs.some(({ standardSchema }) => standardSchema)
    ? violationsOfViews(views, rules)
    : validatorOf(rules)(views.parsed, errorsWanted(exchange));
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
