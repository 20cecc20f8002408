import type { ValidationError } from 'class-validator';
import { faultsOf, type Fault } from '../../schema/index.js';
import { isRecord } from '../../wire/index.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { invalid } from '../exchange/problem.js';
import type { Input } from '../model/inputs/types.js';
import { refusalBehind } from '../nest/patch/pipe-refusals.js';
import { validateObject } from './unpiped.js';
import { inputsOf, valueFor, violationsAt } from './violations.js';

// class-validator cannot stop after so many errors, and takes seconds to list those of a huge array. So the first items
// are tried alone, and if they fill a problem's list, that is the answer.

/** Below this, validating everything is quick. */
const LONG_ARRAY = 2000;

function sampleOf(value: unknown, length: number): unknown {
  if (Array.isArray(value)) return value.slice(0, length).map((item) => sampleOf(item, length));
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, sampleOf(member, length)]));
}

/** A rule on a whole array may fail only because the array was cut, so those do not count. */
const countInItems = (faults: Fault[]): number =>
  faults.filter(({ path }) => path.some((step) => /^\d+$/.test(step))).length;

async function trySample(input: Input, exchange: RouteExchange): Promise<void> {
  const { errors } = exchange.api.settings.limits;
  let sample = sampleOf(valueFor(input, 'body', exchange.request), 2 * errors);
  if (input.fallback) {
    const { faults } = await validateObject(sample, input, 'body');
    if (countInItems(faults) > errors) throw invalid(exchange, 'body', violationsAt('body', input.key, faults));
    return;
  }
  try {
    for (const pipe of input.pipes) sample = await pipe.transform(sample, input.argument!.metadata);
  } catch (exception) {
    const { cause } = refusalBehind(exception) ?? {};
    const faults = Array.isArray(cause) ? faultsOf(cause as ValidationError[], input.dto!, input.validations[0]) : [];
    if (countInItems(faults) > errors) throw exception;
  }
}

/** Refuses a body whose long array is bad from the start. A body that is itself a list is validated item by item. */
export async function refuseBySample(exchange: RouteExchange, longestArray: number): Promise<void> {
  if (longestArray < LONG_ARRAY) return;
  for (const input of inputsOf(exchange.route, 'body')) {
    if (input.dto && !input.list && !input.open) await trySample(input, exchange);
  }
}
