import { isDeepStrictEqual } from 'node:util';
import type { CanActivate, NestInterceptor, PipeTransform } from '@nestjs/common';
import {
  EXCEPTION_FILTERS_METADATA,
  GUARDS_METADATA,
  INTERCEPTORS_METADATA,
  PIPES_METADATA,
} from '@nestjs/common/constants.js';
import type { ContextId } from '@nestjs/core';
import { GuardsContextCreator } from '@nestjs/core/guards/guards-context-creator.js';
import { STATIC_CONTEXT } from '@nestjs/core/injector/constants.js';
import { InterceptorsContextCreator } from '@nestjs/core/interceptors/interceptors-context-creator.js';
import { PipesContextCreator } from '@nestjs/core/pipes/pipes-context-creator.js';
import { classOf, type Class } from '../../../schema/index.js';
import type { Application } from './application.js';
import type { NestRoute } from './routes.js';

// Outside a request, a request-scoped enhancer is an empty object of its class: good for `instanceof` and no more.

type Arguments = Parameters<GuardsContextCreator['create']>;

function argumentsFor({ provider, handler }: NestRoute, contextId: ContextId): Arguments {
  return [provider.instance, handler, provider.host!.token, contextId, provider.id];
}

/** Global, controller and handler guards, in the order in which they run. */
export function guardsOf(
  { container, config }: Application,
  route: NestRoute,
  contextId = STATIC_CONTEXT,
): CanActivate[] {
  return new GuardsContextCreator(container, config).create(...argumentsFor(route, contextId));
}

export const isInstanceOfAny = (guard: object, types: readonly Class[]): boolean =>
  types.some((type) => guard instanceof type);

/** Each module has its own instance of a guard's class, so equal instances count as one guard. */
export const isSameGuard = (one: CanActivate, other: CanActivate): boolean =>
  one === other ||
  (classOf(one) !== undefined && one.constructor === other.constructor && isDeepStrictEqual(one, other));

export function interceptorsOf({ container, config }: Application, route: NestRoute): NestInterceptor[] {
  return new InterceptorsContextCreator(container, config).create(...argumentsFor(route, STATIC_CONTEXT));
}

/** The route's pipes, then those of one argument. */
export function pipesOf(
  { container, config }: Application,
  route: NestRoute,
  own: unknown[],
  contextId = STATIC_CONTEXT,
): PipeTransform[] {
  const creator = new PipesContextCreator(container, config);
  const shared = creator.create(...argumentsFor(route, contextId));
  return [...shared, ...creator.createConcreteContext<unknown[], PipeTransform[]>(own, contextId, route.provider.id)];
}

/** Where among a route's pipes the request-scoped global ones run, if there are any. `pipesOf` cannot show one from a factory. */
export const placeOfScopedPipes = ({ config }: Application): number | undefined =>
  config.getGlobalRequestPipes().length > 0 ? config.getGlobalPipes().length : undefined;

/** The classes of the guards declared on the handler itself. */
export function ownGuardsOf({ handler }: NestRoute): Class[] {
  const declared = (Reflect.getMetadata(GUARDS_METADATA, handler) ?? []) as object[];
  return declared.map((guard) => (typeof guard === 'function' ? guard : guard.constructor) as Class);
}

const NOT_A_MARK =
  /^(__|design:|swagger\/|path$|method$|host$|scope:|self:|optional:|halyard:|class_serializer:|cache_module:|THROTTLER:)/;

function marksOn(target: object): Map<unknown, unknown> {
  const keys = Reflect.getMetadataKeys(target).filter((key) => !NOT_A_MARK.test(String(key)));
  return new Map(keys.map((key): [unknown, unknown] => [key, Reflect.getMetadata(key, target)]));
}

/** What `SetMetadata` and its kin have set on a handler, over its controller's, as `Reflector#getAllAndOverride` sees it. */
export const allMarksOf = ({ controller, handler }: NestRoute): Map<unknown, unknown> =>
  new Map([...marksOn(controller), ...marksOn(handler)]);

/** Whether enhancers were declared as classes, which Nest instantiates only if it saw them when it scanned. */
export function declaresEnhancerClasses(target: object): boolean {
  return [GUARDS_METADATA, INTERCEPTORS_METADATA, PIPES_METADATA, EXCEPTION_FILTERS_METADATA].some((key) =>
    ((Reflect.getMetadata(key, target) ?? []) as unknown[]).some((enhancer) => typeof enhancer === 'function'),
  );
}

/** `interceptorsOf` does not list every request-scoped interceptor. */
export const hasScopedGlobalInterceptors = ({ config }: Application): boolean =>
  config.getGlobalRequestInterceptors().length > 0;

/** Whether an interceptor is one of the global ones. A request-scoped one is known by its class. */
export const isGlobalInterceptor = ({ config }: Application, interceptor: NestInterceptor): boolean =>
  config.getGlobalInterceptors().includes(interceptor) ||
  config.getGlobalRequestInterceptors().some(({ metatype }) => interceptor.constructor === metatype);
