import { then } from '../../wire/index.js';
import { begunExchangeOf, routeExchangeOf } from '../exchange/exchange.js';
import type { Api } from '../model/model.js';
import { addGlobalGuard, hasFilters, hasScopedGlobalInterceptors, interceptorsOf } from '../nest/read/enhancers.js';
import { requestOf } from '../nest/read/http.js';
import { isStandardSerializer } from '../nest/read/serializers.js';
import { finish } from './finish.js';
import { openerFor } from './open.js';

// The first interceptor on a route makes Nest set up observables for each request, which costs more than rendering
// one resource does. Each further one adds to that. Where the application has none that could answer, a guard opens
// the exchange, and the result is rendered where Nest hands it to the adapter.

/** Only where nothing but the handler can supply the result, and nothing but Halyard's filter an error's reply. */
export function canRenderAtReply({ routes, roots, application }: Api): boolean {
  const isBare = routes.every(
    ({ interceptors, bypassed, httpCode = 200 }) =>
      [...interceptors, ...bypassed].every(isStandardSerializer) && httpCode < 400,
  );
  return (
    isBare &&
    !hasScopedGlobalInterceptors(application) &&
    !hasFilters(
      application,
      [...routes, ...roots].map(({ nest }) => nest),
    ) &&
    interceptorsOf(application, roots[0].nest).every(isStandardSerializer)
  );
}

export function renderAtReply(api: Api): void {
  const open = openerFor(api);
  addGlobalGuard(api.application, (context) => {
    const exchange = open(context);
    if (exchange) exchange.awaitsResult = true;
  });
  api.application.platform.beforeReply((response, body, status, reply) => {
    const request = requestOf(response);
    const exchange = routeExchangeOf(request);
    // A status that refuses is a guard's own answer.
    if (!exchange?.awaitsResult || (status ?? 200) >= 400)
      return reply(response, body === undefined ? begunExchangeOf(request)?.reply : body, status);
    exchange.awaitsResult = false;
    return then(finish(body, exchange), (made) => reply(response, made, status));
  });
}
