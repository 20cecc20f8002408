import type { Type } from '@nestjs/common';
import { ContextIdFactory, type ContextId } from '@nestjs/core';
import { Injector } from '@nestjs/core/injector/injector.js';
import { REQUEST_CONTEXT_ID } from '@nestjs/core/router/request/request-constants.js';
import type { Class } from '../../../schema/index.js';
import type { Application, Provider } from '../read/application.js';
import type { HttpRequest } from '../read/http.js';

const injector = new Injector();

export const isPerRequest = (provider: Provider): boolean => !provider.isDependencyTreeStatic();

/** The application's provider of this class; else the class is made in the controller's module, as a guard would be. */
export async function provide({ container }: Application, type: Class, controller: Provider): Promise<Provider> {
  const module = controller.host!;
  const home = [module, ...container.getModules().values()].find(({ providers }) => providers.has(type));
  if (home) return home.providers.get(type) as Provider;

  // Up to Nest 11.2.7 and 12.1.3, loadPrototype puts a copy in the wrapper's place. So it runs only once for a class,
  // and the wrapper is read after it.
  if (!module.injectables.has(type)) {
    module.addInjectable(type as Type, 'guard');
    injector.loadPrototype(module.injectables.get(type) as Provider, module.injectables);
  }
  const provider = module.injectables.get(type) as Provider;
  await injector.loadInjectable(provider, module);
  return provider;
}

/** The request's own injection context, so that what is request-scoped is shared with its handler. */
export function contextIdOf({ container }: Application, request: HttpRequest): ContextId {
  const contextId = ContextIdFactory.getByRequest(request);
  if (!(REQUEST_CONTEXT_ID in request)) {
    Object.defineProperty(request, REQUEST_CONTEXT_ID, { value: contextId });
    container.registerRequestProvider(Object.assign(request, contextId.payload), contextId);
  }
  return contextId;
}

/** A provider's instance for one request. For a controller, this also makes its guards and pipes. */
export function instanceFor(provider: Provider, contextId: ContextId): Promise<object> {
  const module = provider.host!;
  const collection = [module.controllers, module.providers, module.injectables].find(
    (all) => all.get(provider.token) === provider,
  )!;
  return injector.loadPerContext(provider.instance, module, collection, contextId, provider);
}
