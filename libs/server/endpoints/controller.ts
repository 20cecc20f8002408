import { All, Controller, Get, Inject, Req, Res, SetMetadata, type Type } from '@nestjs/common';
import type { EndpointOptions } from '../api/module-options.js';
import { exchangeOf, type Exchange } from '../exchange/exchange.js';
import type { Api, Root } from '../model/model.js';
import { routePathOf, type HttpRequest, type HttpResponse, type Reply } from '../nest/read/http.js';
import { contextReply } from './contexts.js';
import { openApiReply } from './openapi/served.js';
import { rootReply } from './root.js';
import { schemaReply } from './schemas.js';

export const API = Symbol('halyard.api');

export type McpEndpoint = (root: Root, exchange: Exchange) => Promise<Reply>;

/** Gives the model, once start-up has built it. */
export interface ApiHolder {
  readonly api: Api;
  readonly mcp: McpEndpoint | undefined;
}

const PASSTHROUGH = { passthrough: true };
const HANDLERS = ['root', 'openApi', 'schema', 'context', 'mcp'] as const;

/** Nest's own metadata is not copied to the class: a guard that stood on both would run twice. */
const isNestsKey = (key: unknown): boolean => typeof key === 'string' && /^(__\w+__|path|method)$/.test(key);

/** Decorates each handler. A guard may look for the metadata of `Public()` only on the class, so it goes there too. */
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
  // `''` and not `'/'`, which the application may have excluded from its global prefix.
  @Controller('')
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

    @All()
    mcp(@Req() request: HttpRequest, @Res(PASSTHROUGH) response: HttpResponse): void {
      const exchange = exchangeOf(this.holder.api, request, response);
      exchange.replyLater = (): Promise<Reply> => this.holder.mcp!(this.rootOf(request), exchange);
    }

    private rootOf(request: HttpRequest): Root {
      const path = routePathOf(request);
      return this.holder.api.roots.find((root) => [...root.nest.paths, root.openApiPath, root.mcpPath].includes(path))!;
    }
  }
  return HalyardEndpoints;
}
