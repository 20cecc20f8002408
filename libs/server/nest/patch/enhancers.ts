import type { ExceptionFilter, NestInterceptor, PipeTransform } from '@nestjs/common';
import { INTERCEPTORS_METADATA } from '@nestjs/common/constants.js';
import type { Application } from '../read/application.js';
import { declaredArguments, type Argument } from '../read/arguments.js';
import type { NestRoute } from '../read/routes.js';

export function addOutermostInterceptor({ config }: Application, interceptor: NestInterceptor): void {
  config.getGlobalInterceptors().unshift(interceptor);
}

const ownInterceptorsOf = (handler: object): unknown[] =>
  (Reflect.getMetadata(INTERCEPTORS_METADATA, handler) ?? []) as unknown[];

export const hasOwnInterceptor = (handler: object, interceptor: NestInterceptor): boolean =>
  ownInterceptorsOf(handler).includes(interceptor);

/** The handler may belong to other controllers and applications too, so the interceptor must hold no state. */
export function addInnermostInterceptor(
  { handler, handlerName, provider }: NestRoute,
  interceptor: NestInterceptor,
): void {
  // Nest routes to the instance's method, which instrumentation may have made a copy.
  for (const method of [handler, (provider.instance as Record<string, object> | null)?.[handlerName] ?? handler]) {
    if (!hasOwnInterceptor(method, interceptor))
      Reflect.defineMetadata(INTERCEPTORS_METADATA, [...ownInterceptorsOf(method), interceptor], method);
  }
}

/** Nest tries filters from last to first, so each of the application's own wins over this one. */
export function addLastResortFilter({ config }: Application, filter: ExceptionFilter): void {
  config.getGlobalFilters().unshift(filter);
}

const declarationAt = (route: NestRoute, { index }: Argument): { pipes?: unknown[] } =>
  Object.values(declaredArguments(route)).find((declared) => declared.index === index)!;

/** It runs after the route's pipes, and before the argument's own. */
export function addFirstPipe(route: NestRoute, argument: Argument, pipe: PipeTransform): void {
  const declared = declarationAt(route, argument);
  declared.pipes = [pipe, ...(declared.pipes ?? [])];
}

/** Pipes are then told that the argument is an `Object`, which those that go by a class leave alone. */
export function hideType({ controller, handlerName }: NestRoute, { index }: Argument): void {
  (Reflect.getMetadata('design:paramtypes', controller.prototype as object, handlerName) as unknown[])[index] = Object;
}

/** The argument may belong to other applications too, so the pipe must hold no state. */
export function addLastPipe(route: NestRoute, argument: Argument, pipe: PipeTransform): void {
  const declared = declarationAt(route, argument);
  if (!declared.pipes?.includes(pipe)) declared.pipes = [...(declared.pipes ?? []), pipe];
}
