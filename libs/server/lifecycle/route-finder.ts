import type { ExecutionContext } from '@nestjs/common';
import { groupBy } from '../../wire/index.js';
import type { Route } from '../model/model.js';
import { hasOwnInterceptor } from '../nest/patch/enhancers.js';
import { routePathOf, type HttpRequest } from '../nest/read/http.js';
import { hasChecks, innerInterceptor } from './inner-interceptor.js';

/** Tells which of one controller's routes Nest has chosen. */
export class RouteFinder {
  /** One handler may serve several paths and versions. */
  private readonly byHandler: WeakMap<object, Route[]>;

  constructor(private readonly routes: Route[]) {
    this.byHandler = new WeakMap(groupBy(routes, ({ nest }) => nest.handler));
  }

  find(context: ExecutionContext, request: HttpRequest): Route {
    const handler = context.getHandler();
    const served = this.byHandler.get(handler) ?? this.identify(handler, request);
    return served.length === 1 ? served[0] : this.takerAmong(served, request);
  }

  private takerAmong(routes: Route[], request: HttpRequest): Route {
    const path = routePathOf(request)!;
    const methods = [request.method, 'ALL', ...(request.method === 'HEAD' ? ['GET'] : [])];
    const route = routes.find(({ nest, method }) => nest.paths.includes(path) && methods.includes(method));
    if (route) return route;
    throw new Error(
      `${routes[0].nest.controller.name}: ${request.method} ${path} was routed after start-up, so Halyard cannot tell what may go out.`,
    );
  }

  /** Instrumentation replaces handlers with copies. A copy that lacks the inner interceptor would skip the policies. */
  private identify(copy: object, request: HttpRequest): Route[] {
    const { nest, name } = this.takerAmong(this.routes, request);
    const served = this.byHandler.get(nest.handler)!;
    if (served.some(hasChecks) && !hasOwnInterceptor(copy, innerInterceptor)) {
      throw new Error(
        `${name}: its handler was replaced by a function without its metadata, so Halyard cannot check requests to it. Copy the metadata too.`,
      );
    }
    this.byHandler.set(copy, served);
    return served;
  }
}
