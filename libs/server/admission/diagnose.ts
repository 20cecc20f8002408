import { HttpException } from '@nestjs/common';
import type { ValidationError } from 'class-validator';
import { faultsBehind, faultsOf, type Fault, type Issue } from '../../schema/index.js';
import { isRecord } from '../../wire/index.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { errorsWanted, explain, invalid, WITHHELD } from '../exchange/problem.js';
import type { Input } from '../model/inputs/types.js';
import { refusalBehind, type Refusal } from '../nest/patch/pipe-refusals.js';
import { faultsOfIssues, faultsOfItems, inputsOf, valueFor, violationsAt } from './violations.js';

function faultsOfErrors(
  { cause, silent }: Refusal,
  { standardSchema, dto, validations }: Input,
  wanted: number,
): Fault[] {
  if (silent || !Array.isArray(cause) || !cause.every(isRecord)) return [];
  // A ValidationPipe may have refused it, whose errors are no issues.
  if (standardSchema)
    return cause.every(({ message }) => typeof message === 'string')
      ? faultsOfIssues(cause as unknown as Issue[], wanted)
      : [];
  return dto ? faultsOf(cause as unknown as ValidationError[], dto, validations[0], wanted) : [];
}

function faultsOfItem(item: unknown, input: Input, wanted: number): Fault[] {
  if (typeof item === 'object' && item !== null) return faultsOfErrors(refusalBehind(item) ?? {}, input, wanted);
  // `ParseArrayPipe` reads text as JSON.
  return typeof item === 'string' ? [] : [{ path: [], rule: 'isObject', detail: WITHHELD }];
}

function faultsOfRefusal(refusal: Refusal, input: Input, value: unknown, wanted: number): Fault[] {
  if (typeof refusal.cause === 'string') return [{ path: [], rule: 'type', detail: refusal.cause }];
  if (!input.list || input.standardSchema || !Array.isArray(value)) return faultsOfErrors(refusal, input, wanted);
  return faultsOfItems(value, wanted, (item) => faultsOfItem(item, input, wanted));
}

/** What a message says after the property's name, which the pipe's own may spell otherwise than the wire. */
function complaintIn({ path, detail }: Fault): string {
  const name = path.findLast((step) => !/^\d+$/.test(step)) ?? '';
  const [before, ...after] = detail.split(`${name} `);
  return name && after.length > 0 ? after.join(`${name} `) : before;
}

/** An `exceptionFactory` decides which messages a client sees, so only those that it kept are repeated. */
function withMessagesIn(exception: HttpException, faults: Fault[]): Fault[] {
  const shown = JSON.stringify(exception.getResponse());
  const isShown = (fault: Fault): boolean => shown.includes(JSON.stringify(complaintIn(fault)).slice(1, -1));
  return faults.map((fault) => (isShown(fault) ? fault : { ...fault, detail: WITHHELD }));
}

function explainRefusal(exception: HttpException, exchange: RouteExchange): void {
  const refusal = refusalBehind(exception);
  const part = refusal?.argument?.type;
  if (!refusal || refusal.silent || (part !== 'body' && part !== 'query')) return;
  const { data, metatype } = refusal.argument!;
  const input = inputsOf(exchange.route, part).find(
    ({ key, argument }) => key === (data || undefined) && argument?.metatype === metatype,
  );
  const wanted = errorsWanted(exchange);
  const faults = input ? faultsOfRefusal(refusal, input, valueFor(input, part, exchange.request), wanted) : [];
  if (faults.length === 0) return;
  const worded = withMessagesIn(exception, faults.slice(0, wanted));
  explain(exception, exchange, part, violationsAt(part, input!.key, worded, wanted));
}

/** Some input makes class-validator or class-transformer throw. That is the client's fault, not the server's. */
function refusalForCrash(error: unknown, exchange: RouteExchange): HttpException | undefined {
  const wanted = errorsWanted(exchange);
  for (const part of ['body', 'query'] as const) {
    const violations = inputsOf(exchange.route, part).flatMap((input) => {
      const { dto, list, validations, key } = input;
      if (!dto || validations.length === 0) return [];
      const value = valueFor(input, part, exchange.request);
      const faultsIn = (item: unknown): Fault[] => faultsBehind(error, dto, item, validations[0], wanted);
      return violationsAt(
        part,
        key,
        list && Array.isArray(value) ? faultsOfItems(value, wanted, faultsIn) : faultsIn(value),
        wanted,
      );
    });
    if (violations.length > 0) return invalid(exchange, part, violations);
  }
  return undefined;
}

/** What to throw in place of an error that came out of the pipes or the handler. */
export function diagnosed(error: unknown, exchange: RouteExchange): unknown {
  if (!(error instanceof HttpException)) return refusalForCrash(error, exchange) ?? error;
  explainRefusal(error, exchange);
  return error;
}
