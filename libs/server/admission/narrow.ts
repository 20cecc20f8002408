import { asConverted } from '../../schema/index.js';
import { isRecord, once, type JsonSchema, type Violation } from '../../wire/index.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { errorsWanted, invalid } from '../exchange/problem.js';
import { validatorOf } from '../exchange/schema-validation.js';
import type { Input } from '../model/inputs/types.js';
import type { Body } from '../model/model.js';
import { asWanted } from '../nest/patch/stop-early.js';
import { rulesOf } from '../policy/narrowing.js';
import { holdToLimits } from './body-limits.js';
import { asHandled } from './only-sent.js';
import { asConvertedFor } from './unpiped.js';
import { parsedInput, valueFor } from './violations.js';

/** Chooses between what was sent and what a Standard Schema made of it, where neither holds further values. */
type Choice = (sent: unknown, parsed: unknown) => unknown;

const PARSED: Choice = (sent, parsed) => parsed ?? sent;

const tidy = (text: string): string => text.trim().normalize().toLowerCase();

/** The client's own value, where parsing has only given it another type or spelling. */
const SENT: Choice = (sent, parsed) => {
  const isRespelled = typeof sent === 'string' && typeof parsed === 'string' && tidy(sent) === tidy(parsed);
  return sent !== undefined && (typeof sent !== typeof parsed || isRespelled) ? sent : PARSED(sent, parsed);
};

/** A schema that renames or reshapes a member, at any depth, must not hide it from the narrowing. */
function overlaid(sent: unknown, parsed: unknown, choose: Choice): unknown {
  if (typeof parsed === 'bigint') return choose(sent ?? `${parsed}`, Number(parsed));
  // As a number, NaN would pass any bound.
  if (Number.isNaN(parsed)) return 'NaN';
  if (parsed instanceof Date) return sent ?? parsed.toJSON();
  if (Array.isArray(sent))
    return sent.map((item, index) =>
      overlaid(item, (Array.isArray(parsed) && parsed.length === sent.length ? parsed : sent)[index], choose),
    );
  if (!isRecord(parsed)) return isRecord(sent) ? sent : choose(sent, parsed);
  if (sent !== undefined && !isRecord(sent)) return sent;
  const members = Object.entries(parsed).map(
    ([name, member]) => [name, overlaid(sent?.[name], member, choose)] as const,
  );
  return { ...sent, ...Object.fromEntries(members) };
}

async function convertedValue(value: unknown, input: Input): Promise<(choose: Choice) => unknown> {
  const { dto, list, validations, standardSchema, schema } = input;
  if (standardSchema) {
    const parsed = await parsedInput(value, input, 'body');
    return (choose) => overlaid(value, parsed.value, choose);
  }
  const convert = (item: unknown): unknown => asConverted(dto!, item, validations[0]);
  return once(() =>
    !dto ? (value ?? schema.default) : list && Array.isArray(value) ? value.map(convert) : convert(value ?? {}),
  );
}

/** The body as its classes convert and default it for the handler, under the names that clients send. */
async function convertedBody(exchange: RouteExchange, { inputs }: Body): Promise<(choose: Choice) => unknown> {
  const { request } = exchange;
  const values: ((choose: Choice) => unknown)[] = [];
  for (const input of inputs) values.push(await convertedValue(valueFor(input, 'body', request), input));
  return (choose) =>
    inputs.reduce<unknown>((body, input, index) => {
      const value = asHandled(values[index](choose), input, exchange);
      return input.key === undefined ? (value ?? body) : { ...(body as object), [input.key]: value };
    }, request.body ?? {});
}

/** Runs the application's pipes on a copy, since what they say of a body is clearer than what a narrowing would. */
async function tryPipes({ request }: RouteExchange, { inputs }: Body): Promise<void> {
  for (const input of inputs.filter(({ open, list }) => !open && !list)) {
    const sent = valueFor(input, 'body', request);
    let value = asWanted(asConvertedFor(input, 'body', structuredClone(sent)), sent);
    for (const pipe of input.pipes) value = await pipe.transform(value, input.argument!.metadata);
  }
}

/** Rules that say which values are on offer. Any other, such as a bound, holds for what the handler gets. */
const OFFERING = ['type', 'enum', 'const', 'anyOf', 'oneOf'];

export async function narrowingViolations(narrowing: JsonSchema, exchange: RouteExchange): Promise<Violation[]> {
  const { route } = exchange;
  const validate = validatorOf(rulesOf(route, narrowing, exchange));
  const bodyBy = await convertedBody(exchange, route.body!);
  let violations = validate(bodyBy(PARSED), errorsWanted(exchange));
  const isOfOffer = ({ rule }: Violation): boolean => OFFERING.includes(rule);
  // A client that sends "1" as it was offered is not at fault for the 1 that the schema makes of it.
  if (violations.some(isOfOffer) && route.body!.inputs.some(({ standardSchema }) => standardSchema)) {
    const asSent = validate(bodyBy(SENT), errorsWanted(exchange));
    violations = asSent.length > 0 ? asSent : validate(bodyBy(PARSED)).filter((violation) => !isOfOffer(violation));
  }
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
