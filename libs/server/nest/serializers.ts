import { ClassSerializerInterceptor, type ExecutionContext, type NestInterceptor } from '@nestjs/common';
import { CLASS_SERIALIZER_OPTIONS } from '@nestjs/common/serializer/class-serializer.constants.js';
import type { SerializationOptions } from '../../schema/index.js';
import type { NestRoute } from './routes.js';
import { wrapMethod } from './wrap-method.js';

const WORKINGS = ['intercept', 'serialize', 'transformToPlain', 'getContextOptions'] as const;

type Serializer = NestInterceptor & { defaultOptions?: SerializationOptions };

export const isSerializer = (interceptor: NestInterceptor): boolean =>
  interceptor instanceof ClassSerializerInterceptor;

/** A serializer whose work Halyard can do in its place: no subclass changes it, and it is not request-scoped. */
export function isStandardSerializer(interceptor: Serializer): boolean {
  if (!isSerializer(interceptor) || !interceptor.defaultOptions) return false;
  const prototype = Object.getPrototypeOf(interceptor) as Record<string, unknown>;
  return WORKINGS.every((name) => prototype[name] === Reflect.get(ClassSerializerInterceptor.prototype, name));
}

/** The options with which a route's results are serialised. The innermost serializer is the one that sees instances. */
export function serializationOf(
  { handler, controller }: NestRoute,
  interceptors: NestInterceptor[],
): SerializationOptions {
  const declared: unknown =
    Reflect.getMetadata(CLASS_SERIALIZER_OPTIONS, handler) ?? Reflect.getMetadata(CLASS_SERIALIZER_OPTIONS, controller);
  const serializer: Serializer | undefined = interceptors.findLast(isSerializer);
  return { ...serializer?.defaultOptions, ...(declared as SerializationOptions | undefined) };
}

/** `CacheInterceptor`, told by its shape since its package may not be installed. */
export const isCache = (interceptor: NestInterceptor): boolean => 'trackBy' in interceptor;

export function stepAround(
  interceptor: NestInterceptor,
  when: (context: ExecutionContext, interceptor: NestInterceptor) => boolean,
): void {
  wrapMethod(
    interceptor,
    'intercept',
    (intercept) => (context, next) => (when(context, interceptor) ? next.handle() : intercept(context, next)),
  );
}
