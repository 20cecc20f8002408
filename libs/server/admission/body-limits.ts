import { ClassWalk } from '../../schema/index.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { errorsWanted } from '../exchange/problem.js';
import type { Input } from '../model/inputs/types.js';
import { wantErrors } from '../nest/patch/stop-early.js';
import { peek } from '../nest/read/http.js';
import { BodyCount } from './body-count.js';
import { inputsOf, valueFor } from './inputs.js';

/** Below this many values, validating everything and listing every error is quick. */
const LARGE = 2000;

function parsedIfJson(item: unknown): unknown {
  try {
    return typeof item === 'string' && /^\s*[[{]/.test(item) ? JSON.parse(item) : item;
  } catch {
    return item;
  }
}

/** `ParseArrayPipe` splits text into items, and reads an item that is text as JSON. That is held to the limits too. */
function asRead(value: unknown, { list, fallback }: Input, maxItems: number): unknown {
  if (!list || fallback) return value;
  const items = typeof value === 'string' ? value.split(',') : value;
  return Array.isArray(items) && items.length <= maxItems ? items.map(parsedIfJson) : items;
}

/**
 * Refuses what would overflow a pipe's stack, keep it busy for seconds, or become a prototype when it is copied.
 * Tells whether the body is large, in which case the pipes will stop at the errors that a problem lists.
 */
export function holdToLimits(exchange: RouteExchange): boolean {
  const { api, route, request } = exchange;
  const whole = new BodyCount(exchange);
  whole.add(peek(request, 'body'));
  let { values } = whole;

  // A small body cannot pass the limits that depend on its classes, and is spared a second walk.
  const { objects, width } = api.settings.limits;
  const isSmall = values <= Math.min(objects, width);
  for (const input of inputsOf(route, 'body')) {
    if (!input.dto || input.standardSchema || (isSmall && !input.list)) continue;
    const count = new BodyCount(exchange, input.key === undefined ? [] : [input.key]);
    count.add(asRead(valueFor(input, 'body', request), input, objects), ClassWalk.of(input.dto, input.validations[0]));
    values = Math.max(values, count.values);
  }
  if (values < LARGE) return false;
  // A plain client gets every error that it got before.
  if (exchange.mediaType)
    for (const input of inputsOf(route, 'body')) wantErrors(valueFor(input, 'body', request), errorsWanted(exchange));
  return true;
}
