import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { from, type Observable } from 'rxjs';
import { concatMap } from 'rxjs/operators';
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
import { afterEach } from './after-each.js';
import { insideEvents } from './events.js';
import { sendsDocument } from './respond.js';
import { flawOf } from './result-flaws.js';
import { isForeignAnswer } from './status.js';

/** Whether `admit` has anything to check before the handler. */
const admitsFirst = (route: Route): boolean =>
  route.method !== 'GET' ||
  route.loads ||
  route.resource.options.parent === true ||
  (route.role !== 'self' && route.policy !== undefined) ||
  convertsQuery(route);

/** Whether the route has checks that must run before the application's interceptors see a result. */
export const hasChecks = (route: Route): boolean => admitsFirst(route) || guardsItsResult(route);

/** The early pass serves only to run inside the application's interceptors. Without any, the final pass does it all. */
const resolvesEarly = ({ isIntercepted, result }: Route): boolean => isIntercepted && 'document' in result;

export const needsInnerInterceptor = (route: Route): boolean =>
  hasChecks(route) || resolvesEarly(route) || route.events !== undefined;

function resolveInside(given: unknown, exchange: RouteExchange): MaybePromise<unknown> {
  const { route, mediaType, request } = exchange;
  if (!mediaType || !resolvesEarly(route) || !sendsDocument(given, exchange) || !isPresent(given)) return undefined;
  const result = route.result as SingleResult | ListResult;
  const value = unwrapEarly(given, route, result.document, route.unwrap ? request.query : {});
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
  if (route.method !== 'GET') {
    // The links must not go by what held before the write.
    exchange.forgetAnswers();
    exchange.caller?.forget();
  }
  if (route.events) return undefined;
  const resource =
    guardsItsResult(route) && !isForeignAnswer(result, exchange) ? resourceIn(result, route, exchange) : undefined;
  return resource
    ? then(authorizeResource(resource, exchange), () => resolveInside(result, exchange))
    : resolveInside(result, exchange);
}

function handle(exchange: RouteExchange, next: CallHandler): Observable<unknown> {
  const { route } = exchange;
  const isWrite = route.method !== 'GET';
  // The handler must not go by what was loaded before its checks.
  if (isWrite) forgetLoads(exchange.request);
  return isWrite || guardsItsResult(route) || resolvesEarly(route)
    ? afterEach(next.handle(), (result) => afterHandler(result, exchange))
    : next.handle();
}

/** Runs innermost, so that loading, promises and policies are inside the application's tenant and transaction interceptors. */
export const innerInterceptor: NestInterceptor & { [OUR_INTERCEPTOR]: true } = {
  [OUR_INTERCEPTOR]: true,
  intercept(context, next): Observable<unknown> {
    const exchange = routeExchangeOf(context.getArgByIndex<HttpRequest>(0));
    if (!exchange) return next.handle();
    exchange.isAdmitted = true;
    const { route } = exchange;
    const admitted = admitsFirst(route) ? admit(exchange) : undefined;
    const results = isThenable(admitted)
      ? from(admitted).pipe(concatMap(() => handle(exchange, next)))
      : handle(exchange, next);
    return route.events ? insideEvents(results, exchange) : results;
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
