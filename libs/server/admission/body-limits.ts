import { pointerTo } from '../../wire/index.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { invalid } from '../exchange/problem.js';

const isContainer = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);

/**
 * Refuses what would overflow a pipe's stack, keep it busy for seconds, or become a prototype when it is copied.
 * Gives the length of the body's longest array.
 */
export function holdToLimits(exchange: RouteExchange): number {
  const { depth, objects: maxEntries } = exchange.api.settings.limits;
  const refusal = (at: string[], rule: string, detail: string): Error =>
    invalid(exchange, 'body', [{ pointer: pointerTo(at), rule, detail }]);
  const path: string[] = [];
  let [objects, longestArray] = [0, 0];

  function visit(value: Record<string, unknown>): void {
    const names = Object.keys(value);
    if (path.length >= depth) throw refusal(path.slice(0, 1), 'maxDepth', `the body is nested more than ${depth} deep`);
    if (Array.isArray(value)) longestArray = Math.max(longestArray, value.length);
    else if (Object.hasOwn(value, '__proto__'))
      throw refusal([...path, '__proto__'], 'propertyNames', '__proto__ is not an allowed name');
    else if (++objects > maxEntries)
      throw refusal(path.slice(0, -1), 'maxItems', `the body holds more than ${maxEntries} objects`);
    else if (names.length > maxEntries)
      throw refusal(path, 'maxProperties', `an object has more than ${maxEntries} members`);

    for (const name of names) {
      const member = value[name];
      if (!isContainer(member)) continue;
      path.push(name);
      visit(member);
      path.pop();
    }
  }
  if (isContainer(exchange.request.body)) visit(exchange.request.body);
  return longestArray;
}
