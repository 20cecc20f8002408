import 'reflect-metadata';
import { lineageOf, type Class } from '../class.js';
import { memoized } from './memo.js';

/** The options of `@ApiProperty` that bear on a property's structure. */
export interface ApiOptions {
  type?: unknown;
  isArray?: boolean;
  required?: unknown;
  nullable?: boolean;
  writeOnly?: boolean;
  [option: string]: unknown;
}

const FACTORY = '_OPENAPI_METADATA_FACTORY';
type WithFactory = Class & { [FACTORY]: () => Record<string, ApiOptions> };

/** What `@ApiProperty` and @nestjs/swagger's plugin say, by property. The decorator wins, and a subclass over both. */
export const apiPropertiesOf = memoized((dto: Class): Map<string, ApiOptions> => {
  const found = new Map<string, ApiOptions>();
  for (const owner of lineageOf(dto).reverse()) {
    const prototype = owner.prototype as object;
    const emitted = Object.hasOwn(owner, FACTORY) ? (owner as WithFactory)[FACTORY]() : {};
    const listed = (Reflect.getMetadata('swagger/apiModelPropertiesArray', prototype) ?? []) as string[];
    for (const property of new Set([...Object.keys(emitted), ...listed.map((key) => key.slice(1))])) {
      const own = Reflect.getOwnMetadata('swagger/apiModelProperties', prototype, property) as ApiOptions | undefined;
      found.set(property, { ...found.get(property), ...emitted[property], ...own });
    }
  }
  return found;
});

/** The `type` option, with its lazy and array forms undone. `depth` counts the arrays around it. */
export function apiTypeOf(options: ApiOptions | undefined): { type: unknown; depth: number } {
  let type = options?.type;
  let depth = 0;
  // An arrow function has no prototype. Compiled to ES5 it has one, and the name of the option.
  while (Array.isArray(type) || (typeof type === 'function' && (!type.prototype || type.name === 'type'))) {
    if (Array.isArray(type)) depth++;
    type = Array.isArray(type) ? type[0] : (type as () => unknown)();
  }
  return { type, depth: depth || Number(options?.isArray === true) };
}
