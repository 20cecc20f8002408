import { pointerTo, type Violation } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { invalid } from '../exchange/problem.js';

/** A real object takes more bytes than this, and so does a member of a large one. Validating either costs far more. */
const BYTES_PER_ENTRY = 32;

const isContainer = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);

const violation = (path: string[], rule: string, detail: string): Violation => ({
  pointer: pointerTo(path),
  rule,
  detail,
});

function faultIn(body: Record<string, unknown>, maxDepth: number, maxEntries: number): Violation | undefined {
  const path: string[] = [];
  let objects = 0;

  function visit(value: Record<string, unknown>): Violation | undefined {
    if (path.length >= maxDepth)
      return violation(path.slice(0, 1), 'maxDepth', `the body is nested more than ${maxDepth} deep`);
    if (Object.hasOwn(value, '__proto__'))
      return violation([...path, '__proto__'], 'propertyNames', '__proto__ is not an allowed name');
    const names = Object.keys(value);
    if (!Array.isArray(value)) {
      if (++objects > maxEntries)
        return violation(path.slice(0, -1), 'maxItems', `the body holds more than ${maxEntries} objects`);
      if (names.length > maxEntries)
        return violation(path, 'maxProperties', `an object has more than ${maxEntries} members`);
    }
    for (const name of names) {
      const member = value[name];
      if (!isContainer(member)) continue;
      path.push(name);
      const fault = visit(member);
      if (fault) return fault;
      path.pop();
    }
    return undefined;
  }
  return visit(body);
}

/** Refuses what would overflow a pipe's stack, keep it busy for seconds, or become a prototype when it is copied. */
export function holdToLimits(exchange: Exchange): void {
  const { body } = exchange.request;
  const { depth, bodyBytes } = exchange.api.settings.limits;
  const maxEntries = Math.max(Math.floor(bodyBytes / BYTES_PER_ENTRY), 1000);
  const fault = isContainer(body) && faultIn(body, depth, maxEntries);
  if (fault) throw invalid(exchange, 'body', [fault]);
}
