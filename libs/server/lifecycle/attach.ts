import type { ExecutionContext, NestInterceptor } from '@nestjs/common';
import { patchInterceptor, patchPipeAt } from '../admission/after-pipes.js';
import { handOverPipe } from '../admission/unpiped.js';
import { inputsOf } from '../admission/inputs.js';
import { routeExchangeIn } from '../exchange/exchange.js';
import type { Api, Route } from '../model/model.js';
import { guardsItsResult } from '../model/routes/roles.js';
import {
  addInnermostInterceptor,
  addLastPipe,
  addLastResortFilter,
  addOutermostInterceptor,
} from '../nest/patch/enhancers.js';
import { stepAround, watchInterceptor } from '../nest/patch/interceptors.js';
import { watchPipe } from '../nest/patch/pipe-refusals.js';
import { isCache, isSerializer } from '../nest/read/serializers.js';
import { checkSupplied, innerInterceptor, needsInnerInterceptor } from './inner-interceptor.js';
import { OuterInterceptor } from './outer-interceptor.js';
import { ProblemFilter, type ErrorPages } from './problem-filter.js';

function isBypassed(context: ExecutionContext, interceptor: NestInterceptor): boolean {
  const exchange = routeExchangeIn(context);
  if (exchange?.route.events) return exchange.route.bypassed.has(interceptor);
  if (!exchange || exchange.route.result.kind === 'raw') return false;
  return exchange.mediaType ? exchange.route.bypassed.has(interceptor) : exchange.route.disabled.includes(interceptor);
}

function joinInterceptors(route: Route): void {
  const all = [...route.interceptors, ...route.bypassed];
  if (needsInnerInterceptor(route)) {
    addInnermostInterceptor(route.nest, innerInterceptor);
    for (const cache of all.filter(isCache)) watchInterceptor(cache, 'output', checkSupplied);
  }
  // After a serializer, a cached resource may lack what `allow` goes by.
  if (guardsItsResult(route))
    for (const serializer of all.filter(isSerializer)) watchInterceptor(serializer, 'input', checkSupplied);
  for (const interceptor of route.bypassed) stepAround(interceptor, isBypassed);
}

function joinPatch({ nest, body }: Route): void {
  for (const { argument } of body?.patch ? body.inputs : []) {
    if (!argument) continue;
    addInnermostInterceptor(nest, patchInterceptor);
    addLastPipe(nest, argument, patchPipeAt(argument.index));
  }
}

/** Puts Halyard around the handlers. Nest reads all of this when it binds the routes, which it has yet to do. */
export function attach(api: Api, pages: ErrorPages): void {
  addOutermostInterceptor(api.application, new OuterInterceptor(api));
  addLastResortFilter(api.application, new ProblemFilter(api, pages));
  for (const route of api.routes) {
    joinInterceptors(route);
    for (const { pipes, fallback, argument, key } of [...inputsOf(route, 'body'), ...inputsOf(route, 'query')]) {
      for (const pipe of pipes) watchPipe(pipe);
      if (fallback && argument && key === undefined) addLastPipe(route.nest, argument, handOverPipe);
    }
    joinPatch(route);
  }
}
