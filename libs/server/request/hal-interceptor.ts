import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { concatMap, Observable } from 'rxjs';
import { isThenable, then, type MaybePromise } from '../../wire/index.js';
import type { Deprecation } from '../api/decorator-options.js';
import { Exchange } from '../exchange/exchange.js';
import { mediaTypeFor } from '../exchange/negotiate.js';
import { groupBy } from '../model/group-by.js';
import { OUR_INTERCEPTOR } from '../model/interception.js';
import type { Api } from '../model/model.js';
import { headersSent, setHeader, type HttpRequest, type HttpResponse } from '../nest/http.js';
import { isStream } from '../nest/responses.js';
import { answerTo, mergeHeader } from '../nest/send.js';
import { FORMATS } from '../render/formats/formats.js';
import { invalidateCollection, respond } from '../render/respond.js';
import { authorizeLate } from './authorize.js';
import { diagnosed } from './diagnose.js';
import { RouteFinder } from './route-finder.js';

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
  private readonly finders: Map<unknown, RouteFinder>;

  constructor(private readonly api: Api) {
    const byController = groupBy(api.routes, ({ nest }) => nest.controller);
    this.finders = new Map([...byController].map(([controller, routes]) => [controller, new RouteFinder(routes)]));
  }

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const finder = this.finders.get(context.getClass());
    if (!finder || context.getType() !== 'http') return this.pastEndpoints(context, next);
    const [request, response] = context.getArgs<[HttpRequest, HttpResponse]>();
    const route = finder.find(context, request);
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
    const { controller, provider } = this.api.roots[0].nest;
    if (context.getClass() !== controller) return next.handle();
    const request = context.getArgByIndex<HttpRequest>(0);
    const answer = async (): Promise<unknown> => {
      // A cache that answers in the handler's place has only an envelope with nothing in it.
      if (!answerTo(request)) await Reflect.apply(context.getHandler(), provider.instance, [request]);
      return answerTo(request);
    };
    return next.handle().pipe(concatMap(answer));
  }
}
