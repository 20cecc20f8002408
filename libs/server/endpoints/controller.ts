import { Controller, Get, Inject, Req, Res, SetMetadata, type Type } from '@nestjs/common';
import type { EndpointOptions } from '../api/module-options.js';
import { exchangeOf } from '../exchange/exchange.js';
import type { Api, Root } from '../model/model.js';
import { routePathOf, type HttpRequest, type HttpResponse } from '../nest/read/http.js';
import { contextReply } from './contexts.js';
import { openApiReply } from './openapi/document.js';
import { rootReply } from './root.js';
import { schemaReply } from './schemas.js';

export const API = Symbol('halyard.api');

/** Gives the model, once start-up has built it. */
export interface ApiHolder {
  readonly api: Api;
}

const PASSTHROUGH = { passthrough: true };
const HANDLERS = ['root', 'openApi', 'schema', 'context'] as const;

/** Nest's own keys, for guards and the like, which would run twice if the class had them too. */
const isNestsKey = (key: unknown): boolean => typeof key === 'string' && /^(__\w+__|path|method)$/.test(key);

/** Decorates each handler. A guard may look for the mark of `Public()` on the class alone, so marks go there too. */
export function decorateEndpoints(controller: Type, { decorators = [] }: EndpointOptions): void {
  const prototype = controller.prototype as Record<string, object>;
  for (const name of HANDLERS) {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, name)!;
    for (const decorator of decorators) (decorator as MethodDecorator)(prototype, name, descriptor);
  }
  const marks = Reflect.getOwnMetadataKeys(prototype.root).filter((key) => !isNestsKey(key));
  for (const key of marks) Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, prototype.root), controller);
}

/** A controller, so that these routes follow the application's guards, prefix and versions. Each module has its own. */
export function createEndpointsController(): Type {
  @Controller()
  @SetMetadata('swagger/apiExcludeController', [true])
  class HalyardEndpoints {
    constructor(@Inject(API) private readonly holder: ApiHolder) {}

    // Each returns nothing, so that no interceptor of the application's can wrap, copy or cache the reply.

    @Get()
    async root(@Req() request: HttpRequest, @Res(PASSTHROUGH) response: HttpResponse): Promise<void> {
      const exchange = exchangeOf(this.holder.api, request, response);
      exchange.reply = await rootReply(this.rootOf(request), exchange);
    }

    @Get()
    openApi(@Req() request: HttpRequest, @Res(PASSTHROUGH) response: HttpResponse): void {
      const { api } = this.holder;
      exchangeOf(api, request, response).reply = openApiReply(api, this.rootOf(request), request);
    }

    @Get()
    schema(@Req() request: HttpRequest, @Res(PASSTHROUGH) response: HttpResponse): void {
      const { api } = this.holder;
      exchangeOf(api, request, response).reply = schemaReply(api, request);
    }

    @Get()
    context(@Req() request: HttpRequest, @Res(PASSTHROUGH) response: HttpResponse): void {
      const { api } = this.holder;
      exchangeOf(api, request, response).reply = contextReply(api, request);
    }

    private rootOf(request: HttpRequest): Root {
      const path = routePathOf(request);
      return this.holder.api.roots.find((root) => root.path === path || root.openApiPath === path)!;
    }
  }
  return HalyardEndpoints;
}
