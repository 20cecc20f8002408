import type { NestInterceptor } from '@nestjs/common';
import { STATIC_CONTEXT } from '@nestjs/core/injector/constants.js';
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js';
import { InterceptorsContextCreator } from '@nestjs/core/interceptors/interceptors-context-creator.js';
import type { Application } from '../read/application.js';
import type { HttpRequest, HttpResponse } from '../read/http.js';
import type { NestRoute } from '../read/routes.js';
import { valueOf } from './derived-request.js';
import { contextIdOf, isPerRequest } from './injection.js';

const undecorated = (): void => {};

/** The global interceptors, the controller's, and those of `handler` if it is given. Ask for the route's callable first. */
export function interceptorsFor(
  application: Application,
  { provider }: NestRoute,
  request: HttpRequest,
  handler: NestRoute['handler'] = undecorated,
): NestInterceptor[] {
  const contextId = isPerRequest(provider) ? contextIdOf(application, request) : STATIC_CONTEXT;
  const creator = new InterceptorsContextCreator(application.container, application.config);
  return creator.create(provider.instance, handler, provider.host!.token, contextId, provider.id);
}

/** What the interceptors make of the result of `handle`. `args` are a handler's: the request, the response and `next`. */
export const throughInterceptors = (
  interceptors: NestInterceptor[],
  { provider, handler }: NestRoute,
  args: unknown[],
  handle: () => Promise<unknown>,
): Promise<unknown> =>
  valueOf(new InterceptorsConsumer().intercept(interceptors, args, provider.instance, handler, handle, 'http'));

/**
 * Does work of Halyard's own inside interceptors, for a request that no route took. They see a handler that returns
 * nothing, so none can wrap or cache the outcome. Undefined where one of them answered in its place.
 */
export async function intercepted<T extends object>(
  interceptors: NestInterceptor[],
  route: NestRoute,
  { request, response }: { request: HttpRequest; response: HttpResponse },
  work: () => Promise<T>,
): Promise<T | undefined> {
  let outcome: T | undefined;
  const handle = async (): Promise<void> => void (outcome = await work());
  if (!request.raw) request.route ??= { path: route.paths[0] };
  try {
    await throughInterceptors(interceptors, route, [request, response, undecorated], handle);
  } catch (error) {
    // One that expects a result may trip over its absence, when the work is done.
    if (!outcome) throw error;
  }
  return outcome;
}
