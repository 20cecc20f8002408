import { Controller, Get, Inject, Req, SetMetadata, type Type } from '@nestjs/common';
import type { EndpointOptions } from '../api/module-options.js';
import type { Api, Root } from '../model/model.js';
import { routePathOf, type HttpRequest } from '../nest/http.js';
import { answerWith } from '../nest/send.js';
import { contextReply } from './contexts.js';
import { openApiReply } from './openapi/document.js';
import { rootReply } from './root.js';
import { schemaReply } from './schemas.js';

export const API = Symbol('halyard.api');

/** Gives the model, once start-up has built it. */
export interface ApiHolder {
  readonly api: Api;
}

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

    @Get()
    async root(@Req() request: HttpRequest): Promise<undefined> {
      return answerWith(request, await rootReply(this.holder.api, this.rootOf(request), request));
    }

    @Get()
    openApi(@Req() request: HttpRequest): undefined {
      return answerWith(request, openApiReply(this.holder.api, this.rootOf(request), request));
    }

    @Get()
    schema(@Req() request: HttpRequest): undefined {
      return answerWith(request, schemaReply(this.holder.api, request));
    }

    @Get()
    context(@Req() request: HttpRequest): undefined {
      return answerWith(request, contextReply(this.holder.api, request));
    }

    private rootOf(request: HttpRequest): Root {
      const path = routePathOf(request);
      return this.holder.api.roots.find((root) => root.path === path || root.openApiPath === path)!;
    }
  }
  return HalyardEndpoints;
}
