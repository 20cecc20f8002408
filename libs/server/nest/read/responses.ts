import { StreamableFile } from '@nestjs/common';
import {
  HEADERS_METADATA,
  HTTP_CODE_METADATA,
  REDIRECT_METADATA,
  RENDER_METADATA,
  RESPONSE_PASSTHROUGH_METADATA,
  SSE_METADATA,
} from '@nestjs/common/constants.js';
import type { Class } from '../../../schema/index.js';
import type { Argument } from './arguments.js';
import type { NestRoute } from './routes.js';

export const httpCodeOf = ({ handler }: NestRoute): number | undefined =>
  Reflect.getMetadata(HTTP_CODE_METADATA, handler) as number | undefined;

export const streamsEvents = ({ handler }: NestRoute): boolean => Reflect.hasMetadata(SSE_METADATA, handler);

/** Whether Nest's own decorators show that the route sends something other than JSON. */
export function answersByItself(route: NestRoute, parameters: Argument[]): boolean {
  const { controller, handlerName, handler } = route;
  const passesThrough: unknown = Reflect.getMetadata(RESPONSE_PASSTHROUGH_METADATA, controller, handlerName);
  const headers = (Reflect.getMetadata(HEADERS_METADATA, handler) ?? []) as { name: string; value: unknown }[];
  return (
    [SSE_METADATA, REDIRECT_METADATA, RENDER_METADATA].some((key) => Reflect.hasMetadata(key, handler)) ||
    (parameters.some(({ kind }) => kind === 'response') && !passesThrough) ||
    returnTypeOf(route) === StreamableFile ||
    headers.some(({ name, value }) => /^content-type$/i.test(name) && typeof value === 'string' && !/json/i.test(value))
  );
}

/** TypeScript records `void` also where no type is written, and `Promise` for `Promise<void>`, so this reads the code. */
export function returnsNoValue({ handler }: NestRoute): boolean {
  const code = handler.toString();
  // A decorator may have replaced the method with an arrow function, which needs no `return`.
  const isArrow = /^(async\s*)?(\(|[\w$]+\s*=>)/.test(code);
  return !isArrow && !/\breturn\b(?!\s*[;}])|\byield\b|\[native code\]/.test(code);
}

/** The class that the handler's own signature names, if it is synchronous. */
export const returnTypeOf = ({ controller, handlerName }: NestRoute): unknown =>
  Reflect.getMetadata('design:returntype', controller.prototype as object, handlerName);

/** Whether a result is one that Nest streams. */
export function isStream(result: unknown): boolean {
  if (typeof result !== 'object' || result === null) return false;
  // The tag, since the first use of the global `Response` loads all of `fetch`.
  const isWebResponse = (result as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'Response';
  return isWebResponse || result instanceof StreamableFile || Symbol.asyncIterator in result;
}

const NOT_DTOS: readonly unknown[] = [String, Number, Boolean, Object, Array, Date, Buffer, Function, Promise];

export const isDto = (type: unknown): type is Class =>
  typeof type === 'function' && type.prototype !== undefined && !NOT_DTOS.includes(type);

/** The class named by `@ApiOkResponse` or `@ApiCreatedResponse`. */
export function documentedResultOf({ handler }: NestRoute): Class | [Class] | undefined {
  type Documented = Record<number, { type?: unknown; isArray?: boolean } | undefined>;
  const responses = (Reflect.getMetadata('swagger/apiResponse', handler) ?? {}) as Documented;
  for (const { type, isArray } of [responses[200] ?? {}, responses[201] ?? {}]) {
    const resolved: unknown = typeof type === 'function' && !type.prototype ? (type as () => unknown)() : type;
    const [dto] = [resolved].flat();
    if (isDto(dto)) return isArray || Array.isArray(resolved) ? [dto] : dto;
  }
  return undefined;
}
