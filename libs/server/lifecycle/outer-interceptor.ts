import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { from, Observable } from 'rxjs';
import { concatMap, toArray } from 'rxjs/operators';
import { isThenable, then } from '../../wire/index.js';
import { translateAlteredTag } from '../admission/altered-tags.js';
import { diagnosed } from '../admission/diagnose.js';
import { exchangeOf, type RouteExchange } from '../exchange/exchange.js';
import type { Api } from '../model/model.js';
import { OUR_INTERCEPTOR } from '../model/routes/interception.js';
import type { HttpRequest, HttpResponse } from '../nest/read/http.js';
import { admitAgent } from './agents.js';
import { renderedEvents } from './events.js';
import { finish } from './finish.js';
import { openerFor, type Opener } from './open.js';

/** Answers with the last value, once the application's interceptors are done. Written out, since operators cost more. */
function finishing(source: Observable<unknown>, exchange: RouteExchange): Observable<unknown> {
  return new Observable((subscriber) => {
    let result: unknown;
    const emit = (reply: unknown): void => {
      subscriber.next(reply);
      subscriber.complete();
    };
    const fail = (error: unknown): void => subscriber.error(error);
    return source.subscribe({
      next: (value) => (result = value),
      error: (error: unknown) => {
        // What is thrown here would end the process.
        try {
          fail(exchange.mediaType ? diagnosed(error, exchange) : error);
        } catch (fault) {
          fail(fault);
        }
      },
      complete: () => {
        try {
          // An interceptor may give a promise, which Nest would await.
          const reply = then(result, (settled) => finish(settled, exchange));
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
export class OuterInterceptor implements NestInterceptor {
  readonly [OUR_INTERCEPTOR] = true;
  private readonly open: Opener;

  constructor(private readonly api: Api) {
    this.open = openerFor(api);
  }

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const exchange = this.open(context);
    if (this.api.settings.mcp) admitAgent(this.api, context, exchange?.route);
    if (!exchange) return this.pastEndpoints(context, next);
    if (exchange.route.events) return renderedEvents(next.handle(), exchange);
    if (exchange.route.streamsEvents) return next.handle();
    const translated = translateAlteredTag(exchange);
    return finishing(translated ? from(translated).pipe(concatMap(() => next.handle())) : next.handle(), exchange);
  }

  /** Whatever the application's interceptors make of it, one of Halyard's own endpoints sends its own reply. */
  private pastEndpoints(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const { controller, provider } = this.api.roots[0].nest;
    if (context.getClass() !== controller) return next.handle();
    const [request, response] = context.getArgs<[HttpRequest, HttpResponse]>();
    const exchange = exchangeOf(this.api, request, response);
    const answer = async (): Promise<unknown> => {
      // The reply lies on the exchange, so a cache has not stored it. Where one has answered, the handler has yet to run.
      if (!exchange.reply && !exchange.replyLater)
        await Reflect.apply(context.getHandler(), provider.instance, [request, response]);
      return exchange.replyLater?.() ?? exchange.reply;
    };
    return next.handle().pipe(toArray(), concatMap(answer));
  }
}
