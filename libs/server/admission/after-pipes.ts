import { AsyncLocalStorage } from 'node:async_hooks';
import type { NestInterceptor, PipeTransform } from '@nestjs/common';
import { Observable } from 'rxjs';
import { tap } from 'rxjs/operators';
import { routeExchangeOf, type RouteExchange } from '../exchange/exchange.js';
import { OUR_PIPE } from '../model/inputs/input.js';
import type { Input } from '../model/inputs/types.js';
import { OUR_INTERCEPTOR } from '../model/routes/interception.js';
import type { HttpRequest } from '../nest/read/http.js';
import { asHandled, changesOnlyWhatWasSent } from './only-sent.js';
import { inputsOf } from './inputs.js';

// A pipe never sees the request, and the pipes before it may have replaced the value. So the last pipe of a PATCH
// finds its request in the asynchronous context.

interface Piping {
  exchange: RouteExchange;
  /** The arguments that are still in their pipes, by index. */
  awaited: Map<number, Input>;
}

const context = new AsyncLocalStorage<Piping>();
const underWay = new Set<Piping>();

/** Before Node 24, a storage that is in use slows every promise of the process. */
function end(piping: Piping): void {
  if (underWay.delete(piping) && underWay.size === 0) context.disable();
}

/** Runs after `admit`, right around the pipes and the handler. */
export const patchInterceptor: NestInterceptor & { [OUR_INTERCEPTOR]: true } = {
  [OUR_INTERCEPTOR]: true,
  intercept(host, next): Observable<unknown> {
    const exchange = routeExchangeOf(host.getArgByIndex<HttpRequest>(0));
    if (!exchange || !changesOnlyWhatWasSent(exchange)) return next.handle();
    return new Observable((subscriber) => {
      const inputs = inputsOf(exchange.route, 'body');
      const piping = { exchange, awaited: new Map(inputs.map((input) => [input.argument!.index, input])) };
      underWay.add(piping);
      // Unsubscribing does not end it: the pipes and the handler go on after a timeout.
      const results = (): Observable<unknown> => next.handle().pipe(tap({ error: () => end(piping) }));
      return context.run(piping, () => results().subscribe(subscriber));
    });
  },
};

const pipes: PipeTransform[] = [];

/** The last pipe of the argument at this index. */
export const patchPipeAt = (index: number): PipeTransform =>
  (pipes[index] ??= Object.assign(
    {
      transform(value: unknown): unknown {
        const piping = context.getStore();
        const input = piping?.awaited.get(index);
        if (!piping || !input) return value;
        piping.awaited.delete(index);
        if (piping.awaited.size === 0) end(piping);
        return asHandled(value, input, piping.exchange);
      },
    },
    { [OUR_PIPE]: true },
  ));
