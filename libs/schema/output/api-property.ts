import { memoized, type JsonSchema } from '../../wire/index.js';
import { apiProperties } from '../annotations-swagger.js';

export const apiPropertiesOf = memoized(apiProperties);

/** The `type` option, with its lazy and array forms undone. `depth` counts the arrays around it. */
export function apiTypeOf(options: JsonSchema | undefined): { type: unknown; depth: number } {
  let type: unknown = options?.type;
  let depth = 0;
  // An arrow function has no prototype. Compiled to ES5 it has one, and the name of the option.
  while (Array.isArray(type) || (typeof type === 'function' && (!type.prototype || type.name === 'type'))) {
    if (Array.isArray(type)) depth++;
    type = Array.isArray(type) ? type[0] : (type as () => unknown)();
  }
  return { type, depth: depth || Number(options?.isArray === true) };
}
