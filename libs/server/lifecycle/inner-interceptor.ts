import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { defer, type Observable } from 'rxjs';
import { concatMap, tap } from 'rxjs/operators';
import { isThenable, then, type MaybePromise } from '../../wire/index.js';
import { admit } from '../admission/admit.js';
import { authorizeResource, authorizeSupplied } from '../admission/authorize.js';
import { routeExchangeIn, routeExchangeOf, type RouteExchange } from '../exchange/exchange.js';
import { forgetLoads } from '../exchange/loads.js';
import { convertsQuery } from '../model/inputs/query.js';
import type { ListResult, Route, SingleResult } from '../model/model.js';
import { OUR_INTERCEPTOR } from '../model/routes/interception.js';
import { guardsItsResult } from '../model/routes/roles.js';
import type { HttpRequest } from '../nest/read/http.js';
import { resourceIn, unwrapEarly } from '../policy/envelope.js';
import { isPresent } from '../resolve/links.js';
import { resolveEarly } from '../resolve/resolve.js';
import { insideEvents } from './events.js';
import { sendsDocument } from './respond.js';
import { isForeignAnswer } from './status.js';
import { flawOf } from './write-results.js';

const admitsFirst = (route: Route): boolean =>
  route.method !== 'GET' ||
  route.loads ||
  route.resource.options.parent === true ||
  (route.role !== 'self' && route.policy !== undefined) ||
  convertsQuery(route);

/** Whether the route has checks that must run before the application's interceptors see a result. */
export const hasChecks = (route: Route): boolean => admitsFirst(route) || guardsItsResult(route);

/** With no interceptor to be inside of, all resolving is left to the outer one, which does whatever has not been done. */
const resolvesEarly = ({ isIntercepted, result }: Route): boolean => isIntercepted && 'document' in result;

export const needsInnerInterceptor = (route: Route): boolean =>
  hasChecks(route) || resolvesEarly(route) || route.events !== undefined;

/** Takes a step for each result, and passes the result on as it is. */
function afterEach(
  results: Observable<unknown>,
  step: (result: unknown) => MaybePromise<unknown>,
): Observable<unknown> {
  return results.pipe(
    concatMap((result) => {
      const done = then(result, step);
      return isThenable(done) ? done.then(() => result) : [result];
    }),
  );
}

/** The handler must not go by what was loaded before its checks, nor the links by what held before its write. */
function aroundWrite(exchange: RouteExchange, next: CallHandler): Observable<unknown> {
  forgetLoads(exchange.request);
  return next.handle().pipe(
    tap(() => {
      exchange.forgetAnswers();
      exchange.caller?.forget();
    }),
  );
}

function resolveInside(given: unknown, exchange: RouteExchange): MaybePromise<unknown> {
  const { route, mediaType, request } = exchange;
  if (!mediaType || !resolvesEarly(route) || !sendsDocument(given, exchange) || !isPresent(given)) return undefined;
  const result = route.result as SingleResult | ListResult;
  const value = unwrapEarly(given, route, result.document, request.query);
  const resolve = (): MaybePromise<unknown> => resolveEarly(result, value, exchange);
  // A policy may trip over what a write's result lacks, which must not undo the write.
  return flawOf(value, exchange)
    ? Promise.resolve()
        .then(resolve)
        .catch(() => exchange.forgetAnswers())
    : resolve();
}

function afterHandler(result: unknown, exchange: RouteExchange): MaybePromise<unknown> {
  const { route } = exchange;
  const resource =
    guardsItsResult(route) && !isForeignAnswer(result, exchange) ? resourceIn(result, route, exchange) : undefined;
  return resource
    ? then(authorizeResource(resource, exchange), () => resolveInside(result, exchange))
    : resolveInside(result, exchange);
}

/** Runs innermost, so that loading, promises and policies are inside the application's tenant and transaction interceptors. */
export const innerInterceptor: NestInterceptor & { [OUR_INTERCEPTOR]: true } = {
  [OUR_INTERCEPTOR]: true,
  intercept(context, next): Observable<unknown> {
    const exchange = routeExchangeOf(context.getArgByIndex<HttpRequest>(0));
    if (!exchange) return next.handle();
    exchange.isAdmitted = true;
    const { route } = exchange;
    const handled = (): Observable<unknown> => (route.method === 'GET' ? next.handle() : aroundWrite(exchange, next));
    const results = admitsFirst(route) ? defer(() => admit(exchange)).pipe(concatMap(handled)) : next.handle();
    if (route.events) return insideEvents(results, exchange);
    return guardsItsResult(route) || resolvesEarly(route)
      ? afterEach(results, (result) => afterHandler(result, exchange))
      : results;
  },
};

/** A cache that answers keeps the inner interceptor from running, so its work is done where the cached result first shows. */
export function checkSupplied(results: Observable<unknown>, context: ExecutionContext): Observable<unknown> {
  const exchange = routeExchangeIn(context);
  if (!exchange || !needsInnerInterceptor(exchange.route)) return results;
  return afterEach(results, (result) =>
    !exchange.isAdmitted ? then(authorizeSupplied(result, exchange), () => resolveInside(result, exchange)) : undefined,
  );
}
