import { ValidationPipe, type ArgumentMetadata, type PipeTransform } from '@nestjs/common';
import type { ValidationError } from 'class-validator';
import { faultsOf, fromWire, requiredFault, type Fault } from '../../schema/index.js';
import { isRecord, memoized } from '../../wire/index.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { errorsWanted } from '../exchange/problem.js';
import { convertInput } from '../model/inputs/convert.js';
import { OUR_PIPE } from '../model/inputs/input.js';
import type { Input, Part } from '../model/inputs/types.js';
import { asWanted, stopEarly } from '../nest/patch/stop-early.js';
import { override, type HttpRequest } from '../nest/read/http.js';
import { asDeclared } from './declared-type.js';
import { below, faultsOfIssues } from './faults.js';
import { asHandled } from './only-sent.js';
import { asParsed, inputsOf, parsedInput, readerFor, valueFor } from './inputs.js';

// A pipe never sees the request, so it could not leave a plain client alone. Halyard validates before the pipes,
// and a last pipe hands the handler the result.

type Outcome = { value?: unknown; faults: Fault[] };

const validated = new WeakMap<object, Map<unknown, unknown>>();
const identityOf = (metadata: ArgumentMetadata): unknown =>
  (metadata as { schema?: unknown }).schema ?? metadata.metatype;

export const handOverPipe: PipeTransform = Object.assign(
  {
    transform: (value: object, metadata: ArgumentMetadata): unknown =>
      validated.get(value)?.get(identityOf(metadata)) ?? value,
  },
  { [OUR_PIPE]: true },
);

const pipeOf = memoized(({ validations }: Input) =>
  stopEarly(new ValidationPipe({ ...validations[0], exceptionFactory: (errors): unknown => errors })),
);

const mustBe = (rule: string, kind: string): Outcome => ({ faults: [{ path: [], rule, detail: `must be ${kind}` }] });

async function validateObject(value: unknown, input: Input, part: Part, wanted: number): Promise<Outcome> {
  if (!isRecord(value)) return mustBe('isObject', 'an object');
  try {
    return {
      value: await pipeOf(input).transform(value, { type: part, metatype: input.dto as ArgumentMetadata['metatype'] }),
      faults: [],
    };
  } catch (errors) {
    if (!Array.isArray(errors)) throw errors;
    return { faults: faultsOf(errors as ValidationError[], input.dto!, input.validations[0], wanted, value) };
  }
}

export async function validateInput(value: unknown, input: Input, part: Part, wanted: number): Promise<Outcome> {
  if (input.declaredType) return asDeclared(value, input.declaredType, input.key!);
  if (input.standardSchema) {
    const { value: parsed, issues } = await parsedInput(value, input, part);
    return { value: parsed, faults: issues ? faultsOfIssues(issues, asParsed(value, input, part), input, wanted) : [] };
  }
  if (!input.list) return validateObject(value ?? {}, input, part, wanted);
  if (value === undefined) return { faults: [requiredFault([], ['must be an array'])] };
  if (!Array.isArray(value)) return mustBe('isArray', 'an array');
  const items: unknown[] = [];
  const faults: Fault[] = [];
  for (const [index, item] of value.entries()) {
    const outcome = await validateObject(asWanted(item, value), input, part, wanted);
    items.push(outcome.value);
    for (const fault of below(index, outcome.faults)) faults.push(fault);
    if (faults.length >= wanted) break;
  }
  return { value: items, faults };
}

function handOver(value: unknown, { key, argument }: Input, part: Part, request: HttpRequest): void {
  const whole: unknown = request[part];
  if (key !== undefined) override(request, { [part]: Object.assign(isRecord(whole) ? whole : {}, { [key]: value }) });
  else if (!argument || typeof whole !== 'object' || whole === null) override(request, { [part]: value });
  else
    validated.set(
      whole,
      (validated.get(whole) ?? new Map<unknown, unknown>()).set(identityOf(argument.metadata), value),
    );
}

/** What a pipe of the application's is to parse. */
export const asConvertedFor = (input: Input, part: Part, sent: unknown): unknown =>
  input.needsConversion ? fromWire(input.standardSchema!, sent, { text: readerFor(part) }) : sent;

function convertForPipe(input: Input, part: Part, request: HttpRequest): void {
  const sent = valueFor(input, part, request);
  const value = asConvertedFor(input, part, sent);
  if (value !== sent)
    override(request, {
      [part]: input.key === undefined ? value : { ...(request[part] as object), [input.key]: value },
    });
}

export const isUnpiped = ({ fallback, declaredType }: Input): boolean => Boolean(fallback || declaredType);

/** Validates what no pipe of the application's does. `accept` then makes the results the handler's arguments. */
export async function validateUnpiped(
  exchange: RouteExchange,
  part: Part,
): Promise<{ faults: Fault[]; accept: () => void }> {
  const { request, route } = exchange;
  const wanted = errorsWanted(exchange);
  const found: Fault[][] = [];
  const results: [unknown, Input][] = [];
  for (const input of inputsOf(route, part).filter(isUnpiped)) {
    const sent = valueFor(input, part, request);
    // Handed over, it would be a member of the query for every other argument.
    if (input.declaredType && sent === undefined) continue;
    const given = part === 'query' && input.fallback && !input.standardSchema ? convertInput(sent, input) : sent;
    const { value, faults } = await validateInput(given, input, part, wanted);
    found.push(below(input.key, faults));
    results.push([part === 'body' ? asHandled(value, input, exchange) : value, input]);
  }
  function accept(): void {
    for (const input of inputsOf(route, part)) if (input.needsConversion) convertForPipe(input, part, request);
    for (const [value, input] of results) handOver(value, input, part, request);
  }
  return { faults: found.flat(), accept };
}
