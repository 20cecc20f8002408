import type { ExecutionContext, NestInterceptor } from '@nestjs/common';
import { handOverPipe } from '../admission/unpiped.js';
import { inputsOf } from '../admission/violations.js';
import { routeExchangeOf } from '../exchange/exchange.js';
import type { Api } from '../model/model.js';
import { watchPipe } from '../nest/patch/pipe-refusals.js';
import { addLastPipe } from '../nest/read/arguments.js';
import { addInnermostInterceptor, addLastResortFilter, addOutermostInterceptor } from '../nest/read/enhancers.js';
import type { HttpRequest } from '../nest/read/http.js';
import { isCache, stepAround } from '../nest/read/serializers.js';
import { admissionInterceptor, admitBehind, needsAdmission } from './admission-interceptor.js';
import { canRenderAtReply, renderAtReply } from './at-reply.js';
import { HalInterceptor } from './hal-interceptor.js';
import { ProblemFilter } from './problem-filter.js';

function isBypassed(context: ExecutionContext, interceptor: NestInterceptor): boolean {
  const exchange = context.getType() === 'http' ? routeExchangeOf(context.getArgByIndex<HttpRequest>(0)) : undefined;
  return (
    exchange?.mediaType !== undefined &&
    exchange.route.result.kind !== 'raw' &&
    exchange.route.bypassed.has(interceptor)
  );
}

/** Puts Halyard around the handlers. Nest reads all of this when it binds the routes, which it has yet to do. */
export function attach(api: Api): void {
  if (canRenderAtReply(api)) renderAtReply(api);
  else addOutermostInterceptor(api.application, new HalInterceptor(api));
  addLastResortFilter(api.application, new ProblemFilter(api));
  for (const route of api.routes) {
    if (needsAdmission(route)) {
      addInnermostInterceptor(route.nest, admissionInterceptor);
      route.interceptors.filter(isCache).forEach(admitBehind);
    }
    for (const interceptor of route.bypassed) stepAround(interceptor, isBypassed);
    for (const { pipes, fallback, argument, key } of [...inputsOf(route, 'body'), ...inputsOf(route, 'query')]) {
      for (const pipe of pipes) watchPipe(pipe);
      if (fallback && argument && key === undefined) addLastPipe(route.nest, argument, handOverPipe);
    }
  }
}
