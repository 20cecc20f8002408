import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { map, Observable } from 'rxjs';
import { isThenable, then, type MaybePromise } from '../../wire/index.js';
import type { Deprecation } from '../api/decorator-options.js';
import { Exchange } from '../exchange/exchange.js';
import { mediaTypeFor } from '../exchange/negotiate.js';
import { groupBy } from '../model/group-by.js';
import { OUR_INTERCEPTOR } from '../model/interception.js';
import type { Api, Route } from '../model/model.js';
import { headersSent, routePathOf, setHeader, type HttpRequest, type HttpResponse } from '../nest/http.js';
import { isStream } from '../nest/responses.js';
import { answerTo, mergeHeader } from '../nest/send.js';
import { FORMATS } from '../render/formats/formats.js';
import { invalidateCollection, respond } from '../render/respond.js';
import { authorizeLate } from './admit.js';
import { diagnosed } from './violations.js';

function announce({ since, sunset, href }: Deprecation, response: HttpResponse): void {
  setHeader(response, 'deprecation', `@${Math.floor(new Date(since).getTime() / 1000)}`);
  if (sunset) setHeader(response, 'sunset', new Date(sunset).toUTCString());
  mergeHeader(response, 'link', `<${href}>; rel="deprecation"`);
}

function finish(result: unknown, exchange: Exchange): MaybePromise<unknown> {
  const { route, mediaType, response } = exchange;
  if (!exchange.admitted && (route.policy || route.loads)) {
    exchange.admitted = true;
    return authorizeLate(exchange).then(() => finish(result, exchange));
  }
  if (!mediaType || headersSent(response)) return result;
  const passesThrough = route.result.kind === 'raw' || isStream(result);
  return then(passesThrough ? result : respond(result, mediaType, exchange), (reply) => {
    invalidateCollection(exchange);
    return reply;
  });
}

/** Renders the last value, once the application's interceptors are done. Written out, since operators cost more. */
function finishing(source: Observable<unknown>, exchange: Exchange): Observable<unknown> {
  return new Observable((subscriber) => {
    let result: unknown;
    const emit = (reply: unknown): void => {
      subscriber.next(reply);
      subscriber.complete();
    };
    const fail = (error: unknown): void => subscriber.error(error);
    return source.subscribe({
      next: (value) => (result = value),
      error: (error: unknown) => fail(exchange.mediaType ? diagnosed(error, exchange) : error),
      complete: () => {
        try {
          const reply = finish(result, exchange);
          if (isThenable(reply)) reply.then(emit, fail);
          else emit(reply);
        } catch (error) {
          fail(error);
        }
      },
    });
  });
}

/** Runs outermost, so that the application's interceptors see what handlers return, as they did before. */
export class HalInterceptor implements NestInterceptor {
  readonly [OUR_INTERCEPTOR] = true;
  private readonly routes: Map<unknown, Map<unknown, Route[]>>;

  constructor(private readonly api: Api) {
    const byController = groupBy(api.routes, ({ nest }) => nest.controller);
    this.routes = new Map(
      [...byController].map(([controller, routes]) => [controller, groupBy(routes, ({ nest }) => nest.handler)]),
    );
  }

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const byHandler = this.routes.get(context.getClass());
    if (!byHandler || context.getType() !== 'http') return this.pastEndpoints(context, next);
    const [request, response] = context.getArgs<[HttpRequest, HttpResponse]>();
    const route = this.routeOf(byHandler, context, request);
    const { untouched } = route.resource;
    const exchange = new Exchange(this.api, route, request, response, mediaTypeFor(this.api, request, untouched));

    // A request with no usable origin is refused before its handler can change anything.
    if (exchange.mediaType) void exchange.site;
    FORMATS[exchange.mediaType ?? '']?.checkRequest?.(exchange, route);
    if (untouched) mergeHeader(response, 'vary', 'Accept');
    if (route.declared.action?.deprecated) announce(route.declared.action.deprecated, response);
    return route.streamsEvents ? next.handle() : finishing(next.handle(), exchange);
  }

  /** Whatever the application's interceptors make of it, one of Halyard's own endpoints sends its own reply. */
  private pastEndpoints(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    if (context.getClass() !== this.api.roots[0].nest.controller) return next.handle();
    return next.handle().pipe(map((result: unknown) => answerTo(context.getArgByIndex<HttpRequest>(0)) ?? result));
  }

  /** One handler may serve several paths and versions, and another library may have replaced it on the instance. */
  private routeOf(byHandler: Map<unknown, Route[]>, context: ExecutionContext, request: HttpRequest): Route {
    const known = byHandler.get(context.getHandler());
    if (known?.length === 1) return known[0];
    const path = routePathOf(request)!;
    const method = request.method === 'HEAD' ? 'GET' : request.method;
    const here = (known ?? [...byHandler.values()].flat()).filter(({ nest }) => nest.paths.includes(path));
    const route = known ? here[0] : here.find((candidate) => candidate.method === method || candidate.method === 'ALL');
    if (route) return route;
    throw new Error(
      `${context.getClass().name}: ${request.method} ${path} was routed after start-up, so Halyard cannot tell what may go out.`,
    );
  }
}
