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

/** Decorators such as `Public()` work on a class or on a handler, and a guard may look at either. */
export function decorateEndpoints(controller: Type, { decorators = [] }: EndpointOptions): void {
  const prototype = controller.prototype as object;
  for (const decorator of decorators) {
    for (const name of HANDLERS)
      (decorator as MethodDecorator)(prototype, name, Object.getOwnPropertyDescriptor(prototype, name)!);
  }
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
