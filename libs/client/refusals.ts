import { deepCompareStrict } from '@cfworker/json-schema';
import { ENVELOPE_MEMBERS, memberOf, pathOf, type JsonSchema, type Violation } from '../wire/index.js';
import { asJson } from './json.js';
import type { RequestOptions } from './transport.js';
import { violationsOf } from './validation.js';

interface Leniency {
  /** The value travels as text, in which 5 and "5" are the same. */
  asText: boolean;
  /** The resource's data, when the body may be that document sent back. */
  fetched?: unknown;
}

/** The violations for which a server would refuse a request: not those that it drops or converts away first. */
export function refusalsOf(
  schema: JsonSchema,
  value: unknown,
  { asText, fetched }: Leniency,
  options?: RequestOptions,
): Violation[] {
  const json = asJson(value);
  return violationsOf(schema, json, options).filter(({ pointer = '#', rule }) => {
    const path = pathOf(pointer);
    const culprit = path.reduce(memberOf, json);
    if (path.length === 1 && /^(additional|unevaluated)Properties$/.test(rule)) {
      return !ENVELOPE_MEMBERS.includes(path[0]) && !deepCompareStrict(culprit, memberOf(fetched, path[0]));
    }
    const isConvertible = typeof culprit !== 'object' && /^(-?[\d.]+|true|false)$/.test(`${culprit as string}`);
    return !(asText && rule === 'type' && isConvertible);
  });
}

/** A violation in a query names its parameter, in place of a pointer. */
export const inQuery = ({ pointer = '#', ...violation }: Violation): Violation => ({
  parameter: pathOf(pointer)[0] ?? '',
  ...violation,
});
