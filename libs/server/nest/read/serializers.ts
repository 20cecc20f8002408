import { ClassSerializerInterceptor, type NestInterceptor } from '@nestjs/common';
import { CLASS_SERIALIZER_OPTIONS } from '@nestjs/common/serializer/class-serializer.constants.js';
import type { SerializationOptions } from '../../../schema/index.js';
import type { NestRoute } from './routes.js';

const WORKINGS = ['intercept', 'serialize', 'transformToPlain', 'getContextOptions'] as const;

type SerializeOptions = SerializationOptions & { schema?: unknown; validateOptions?: unknown };
type Serializer = NestInterceptor & { defaultOptions?: SerializeOptions };

export const isSerializer = (interceptor: NestInterceptor): boolean =>
  interceptor instanceof ClassSerializerInterceptor;

/** A serializer whose work Halyard can do in its place: no subclass changes it, and it is not request-scoped. */
export function isStandardSerializer(interceptor: Serializer): boolean {
  if (!isSerializer(interceptor) || !interceptor.defaultOptions) return false;
  const prototype = Object.getPrototypeOf(interceptor) as Record<string, unknown>;
  return WORKINGS.every((name) => prototype[name] === Reflect.get(ClassSerializerInterceptor.prototype, name));
}

const declaredOptionsOf = ({ handler, controller }: NestRoute): (SerializeOptions | undefined)[] =>
  [handler, controller].map((target) => Reflect.getMetadata(CLASS_SERIALIZER_OPTIONS, target) as SerializeOptions);

/** The options with which a route's results are serialised. */
export function serializationOf(route: NestRoute, interceptors: NestInterceptor[]): SerializationOptions {
  const declared = declaredOptionsOf(route).find(Boolean);
  const serializers: Serializer[] = interceptors.filter(isSerializer);
  const each = serializers.map(({ defaultOptions }): SerializeOptions => ({ ...defaultOptions, ...declared }));
  // Only the innermost sees instances, and so decorators. The others still drop keys by their prefix.
  const { schema: _schema, validateOptions: _validateOptions, ...options } = each.at(-1) ?? declared ?? {};
  const excludePrefixes = [...new Set(each.flatMap((outer) => outer.excludePrefixes ?? []))];
  return excludePrefixes.length > 0 ? { ...options, excludePrefixes } : options;
}

/** Whether Nest 12's `StandardSchemaSerializerInterceptor` has a schema for the route. */
export const serializesBySchema = (route: NestRoute, interceptors: Serializer[]): boolean =>
  [...declaredOptionsOf(route), ...interceptors.map(({ defaultOptions }) => defaultOptions)].some(
    (options) => options?.schema !== undefined,
  );

/** `CacheInterceptor`, told by its shape since its package may not be installed. */
export const isCache = (interceptor: NestInterceptor): boolean => 'trackBy' in interceptor;
