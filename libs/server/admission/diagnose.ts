import { HttpException } from '@nestjs/common';
import type { ValidationError } from 'class-validator';
import { faultsBehind, faultsOf, IS_REQUIRED, requiredFault, type Fault, type Issue } from '../../schema/index.js';
import { isRecord } from '../../wire/index.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { errorsWanted, explain, WITHHELD } from '../exchange/problem.js';
import type { Input } from '../model/inputs/types.js';
import { refusalBehind, type Refusal } from '../nest/patch/pipe-refusals.js';
import { below, faultsOfIssues, faultsOfItems, refusalOf, violationsOf } from './faults.js';
import { asParsed, inputsOf, valueFor } from './inputs.js';

function faultsOfErrors({ cause, silent, value }: Refusal, input: Input, wanted: number): Fault[] {
  const { standardSchema, dto, validations } = input;
  if (silent || !Array.isArray(cause) || !cause.every(isRecord)) return [];
  // A ValidationPipe may have refused it, whose errors are no issues.
  if (standardSchema)
    return cause.every(({ message }) => typeof message === 'string')
      ? faultsOfIssues(cause as unknown as Issue[], value, input, wanted)
      : [];
  return dto ? faultsOf(cause as unknown as ValidationError[], dto, validations[0], wanted, value) : [];
}

function faultsOfItem(item: unknown, input: Input, wanted: number): Fault[] {
  if (typeof item === 'object' && item !== null)
    return faultsOfErrors({ ...refusalBehind(item), value: item }, input, wanted);
  // `ParseArrayPipe` reads text as JSON.
  return typeof item === 'string' ? [] : [{ path: [], rule: 'isObject', detail: WITHHELD }];
}

function faultsOfRefusal(refusal: Refusal, input: Input, value: unknown, wanted: number): Fault[] {
  const { cause } = refusal;
  if (typeof cause === 'string')
    return [refusal.value === undefined ? requiredFault([], [cause]) : { path: [], rule: 'type', detail: cause }];
  if (!input.list || input.standardSchema || !Array.isArray(value)) return faultsOfErrors(refusal, input, wanted);
  return faultsOfItems(value, wanted, (item) => faultsOfItem(item, input, wanted));
}

/** What a message says after the property's name, which the pipe's own may spell otherwise than the wire. */
function complaintIn(detail: string, path: string[]): string {
  const name = path.findLast((step) => !/^\d+$/.test(step)) ?? '';
  const [before, ...after] = detail.split(`${name} `);
  return name && after.length > 0 ? after.join(`${name} `) : before;
}

/** An `exceptionFactory` decides which messages a client sees, so only those that it kept are repeated. */
function withMessagesIn(exception: HttpException, faults: Fault[]): Fault[] {
  const shown = JSON.stringify(exception.getResponse());
  return faults.map((fault) => {
    const { path, rule, detail, messages = [] } = fault;
    const isShown = (message: string): boolean =>
      shown.includes(JSON.stringify(complaintIn(message, path)).slice(1, -1));
    if (detail !== IS_REQUIRED && isShown(detail)) return fault;
    return { path, rule, detail: rule === 'required' && messages.some(isShown) ? IS_REQUIRED : WITHHELD };
  });
}

function explainRefusal(exception: HttpException, exchange: RouteExchange): void {
  const refusal = refusalBehind(exception);
  const part = refusal?.argument?.type;
  if (!refusal || refusal.silent || (part !== 'body' && part !== 'query')) return;
  const { data, metatype } = refusal.argument!;
  const input = inputsOf(exchange.route, part).find(
    ({ key, argument }) => key === (data || undefined) && argument?.metatype === metatype,
  );
  if (!input) return;
  const wanted = errorsWanted(exchange);
  const value = input.standardSchema ? asParsed(refusal.value, input, part) : refusal.value;
  const faults = faultsOfRefusal({ ...refusal, value }, input, valueFor(input, part, exchange.request), wanted);
  if (faults.length === 0) return;
  const worded = withMessagesIn(exception, faults.slice(0, wanted));
  explain(exception, exchange, part, violationsOf(below(input.key, worded), part, exchange));
}

/** Some input makes class-validator or class-transformer throw. That is the client's fault, not the server's. */
function refusalForCrash(error: unknown, exchange: RouteExchange): HttpException | undefined {
  const wanted = errorsWanted(exchange);
  for (const part of ['body', 'query'] as const) {
    const faults = inputsOf(exchange.route, part).flatMap((input) => {
      const { dto, list, validations, key } = input;
      if (!dto || validations.length === 0) return [];
      const value = valueFor(input, part, exchange.request);
      const faultsIn = (item: unknown): Fault[] => faultsBehind(error, dto, item, validations[0], wanted);
      return below(key, list && Array.isArray(value) ? faultsOfItems(value, wanted, faultsIn) : faultsIn(value));
    });
    if (faults.length > 0) return refusalOf(faults, part, exchange);
  }
  return undefined;
}

/** What to throw in place of an error that came out of the pipes or the handler. */
export function diagnosed(error: unknown, exchange: RouteExchange): unknown {
  if (!(error instanceof HttpException)) return refusalForCrash(error, exchange) ?? error;
  explainRefusal(error, exchange);
  return error;
}
