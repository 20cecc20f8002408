import type { NestInterceptor } from '@nestjs/common';
import { concatMap, defer, last, type Observable } from 'rxjs';
import { memoized, then } from '../../wire/index.js';
import { admit } from '../admission/admit.js';
import { authorizeLate, authorizeResult } from '../admission/authorize.js';
import { routeExchangeOf, type RouteExchange } from '../exchange/exchange.js';
import { convertsQuery } from '../model/inputs/query.js';
import type { Route } from '../model/model.js';
import { OUR_INTERCEPTOR } from '../model/routes/interception.js';
import { wrapMethod } from '../nest/patch/wrap-method.js';
import type { HttpRequest } from '../nest/read/http.js';
import { foresee, needsForesight } from '../resolve/foresee.js';

interface Duties {
  before: boolean;
  authorizesResult: boolean;
  foresees: boolean;
}

const dutiesOf = memoized((route: Route): Duties => ({
  before:
    route.method !== 'GET' ||
    route.loads ||
    (route.role !== 'self' && route.policy !== undefined) ||
    convertsQuery(route),
  authorizesResult: route.role === 'self' && route.policy !== undefined,
  foresees: needsForesight(route),
}));

/** A plain read needs no second interceptor, and each one costs. */
export const needsAdmission = (route: Route): boolean => Object.values(dutiesOf(route)).includes(true);

async function afterHandler(result: unknown, duties: Duties, exchange: RouteExchange): Promise<unknown> {
  if (duties.authorizesResult) await authorizeResult(result, exchange);
  if (duties.foresees && exchange.mediaType) await foresee(result, exchange);
  return result;
}

/** Runs innermost, so that loading and policies are inside the application's tenant and transaction interceptors. */
export const admissionInterceptor: NestInterceptor & { [OUR_INTERCEPTOR]: true } = {
  [OUR_INTERCEPTOR]: true,
  intercept(context, next): Observable<unknown> {
    const exchange = routeExchangeOf(context.getArgByIndex<HttpRequest>(0));
    if (!exchange) return next.handle();
    exchange.admitted = true;
    const duties = dutiesOf(exchange.route);
    const handled = duties.before ? defer(() => admit(exchange)).pipe(concatMap(() => next.handle())) : next.handle();
    if (!duties.authorizesResult && !duties.foresees) return handled;
    return handled.pipe(
      last(),
      concatMap((result) => afterHandler(result, duties, exchange)),
    );
  },
};

async function afterCache(result: unknown, exchange: RouteExchange): Promise<unknown> {
  if (exchange.admitted) return result;
  exchange.admitted = true;
  await authorizeLate(exchange);
  if (dutiesOf(exchange.route).foresees && exchange.mediaType) await foresee(result, exchange);
  return result;
}

/** A cache that answers keeps the innermost interceptor from running, so the policies are asked where the cache stands. */
export function admitBehind(cache: NestInterceptor): void {
  wrapMethod(
    cache,
    'intercept',
    (intercept) => (context, next) => {
      const exchange = routeExchangeOf(context.getArgByIndex<HttpRequest>(0));
      if (!exchange || !needsAdmission(exchange.route)) return intercept(context, next);
      return then(intercept(context, next), (results) =>
        results.pipe(concatMap((result) => afterCache(result, exchange))),
      );
    },
    'admission',
  );
}
