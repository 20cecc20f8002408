import type { ValidationError } from 'class-validator';
import { faultsBehind, faultsOf, type Fault } from '../../schema/index.js';
import { pointerTo, type Violation } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { explain, invalid } from '../exchange/problem.js';
import { isRecord } from '../model/expectations.js';
import type { Input, Part } from '../model/inputs/input.js';
import type { Issue } from '../model/inputs/standard-schema.js';
import type { Route } from '../model/model.js';
import type { HttpRequest } from '../nest/http.js';
import { refusalBehind, type Refusal } from '../nest/pipe-refusals.js';
import { HttpException } from '@nestjs/common';

export const inputsOf = (route: Route, part: Part): Input[] => route[part]?.inputs ?? [];

/** The part of the request that an argument takes. */
export function valueFor({ key }: Input, part: Part, request: HttpRequest): unknown {
  const whole = request[part];
  return key === undefined ? whole : isRecord(whole) && Object.hasOwn(whole, key) ? whole[key] : undefined;
}

export const below = (step: string | number, faults: Fault[]): Fault[] =>
  faults.map((fault) => ({ ...fault, path: [String(step), ...fault.path] }));

export function violationsAt(part: Part, key: string | undefined, faults: Fault[]): Violation[] {
  return (key === undefined ? faults : below(key, faults)).map(({ path, rule, detail }) => {
    if (part === 'body') return { pointer: pointerTo(path), rule, detail };
    const [name = '', ...inner] = path;
    return { parameter: name + inner.map((step) => `[${step}]`).join(''), rule, detail };
  });
}

export function faultsOfIssues(issues: readonly Issue[]): Fault[] {
  return issues.flatMap(({ path = [], message, code, keys }) => {
    const steps = path.map((step) => String(typeof step === 'object' ? step.key : step));
    return (keys?.map((key) => [...steps, key]) ?? [steps]).map((at) => ({
      path: at,
      rule: code ?? 'schema',
      detail: message,
    }));
  });
}

function faultsOfRefusal({ cause, item }: Refusal, input: Input, value: unknown): Fault[] {
  if (typeof cause === 'string') return [{ path: [], rule: 'type', detail: cause }];
  if (!Array.isArray(cause) || !cause.every(isRecord)) return [];
  if (input.standardSchema) return faultsOfIssues(cause as unknown as Issue[]);
  if (!input.dto) return [];
  const isWhole =
    !isRecord(item ?? value) &&
    cause.length === 1 &&
    isRecord(cause[0].constraints) &&
    'isObject' in cause[0].constraints;
  const faults = faultsOf(cause as unknown as ValidationError[], input.dto, input.validations[0]).map((fault) =>
    isWhole ? { ...fault, path: [] } : fault,
  );
  const index = input.list && Array.isArray(value) ? value.indexOf(item) : -1;
  return index < 0 ? faults : below(index, faults);
}

/** An `exceptionFactory` decides which messages a client sees, so only those that it kept are repeated. */
function withMessagesIn(exception: HttpException, faults: Fault[]): Fault[] {
  const shown = JSON.stringify(exception.getResponse());
  return faults.map((fault, index) =>
    index < 1000 && shown.includes(JSON.stringify(fault.detail).slice(1, -1))
      ? fault
      : { ...fault, detail: 'is not valid' },
  );
}

function explainRefusal(exception: HttpException, exchange: Exchange): void {
  const refusal = refusalBehind(exception);
  const part = refusal?.argument?.type;
  if (!refusal || refusal.silent || (part !== 'body' && part !== 'query')) return;
  const { data, metatype } = refusal.argument!;
  const input = inputsOf(exchange.route, part).find(
    ({ key, argument }) => key === (data || undefined) && argument?.metatype === metatype,
  );
  const faults = input ? faultsOfRefusal(refusal, input, valueFor(input, part, exchange.request)) : [];
  if (faults.length > 0)
    explain(exception, exchange, part, violationsAt(part, input!.key, withMessagesIn(exception, faults)));
}

/** Some input makes class-validator or class-transformer throw. That is the client's fault, not the server's. */
function chokeBehind(error: unknown, exchange: Exchange): HttpException | undefined {
  for (const part of ['body', 'query'] as const) {
    const violations = inputsOf(exchange.route, part).flatMap((input) => {
      const { dto, list, validations, key } = input;
      if (!dto || validations.length === 0) return [];
      const value = valueFor(input, part, exchange.request);
      const faultsIn = (item: unknown): Fault[] => faultsBehind(error, dto, item, validations[0]);
      return violationsAt(
        part,
        key,
        list && Array.isArray(value) ? value.flatMap((item, index) => below(index, faultsIn(item))) : faultsIn(value),
      );
    });
    if (violations.length > 0) return invalid(exchange, part, violations);
  }
  return undefined;
}

/** What to throw in place of an error that came out of the pipes or the handler. */
export function diagnosed(error: unknown, exchange: Exchange): unknown {
  if (!(error instanceof HttpException)) return chokeBehind(error, exchange) ?? error;
  explainRefusal(error, exchange);
  return error;
}
