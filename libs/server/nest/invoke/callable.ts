import { isObservable } from 'rxjs';
import type { CanActivate, ExecutionContext } from '@nestjs/common';
import type { ContextId } from '@nestjs/core';
import { isThenable, then, type MaybePromise } from '../../../wire/index.js';
import type { Application } from '../read/application.js';
import type { Argument } from '../read/arguments.js';
import { guardsOf, pipesOf } from '../read/enhancers.js';
import type { HttpRequest } from '../read/http.js';
import type { Handler, NestRoute } from '../read/routes.js';
import { valueOf } from './derived-request.js';
import { contextIdOf, instanceFor, isPerRequest } from './injection.js';

/** A route's guards and handler, for calling outside the router. */
export interface Callable {
  guards: CanActivate[];
  /** Extracts the arguments, runs their pipes and calls the handler. No interceptor runs. */
  call(context: ExecutionContext): Promise<unknown>;
}

/** Gives a route's callable for a request: the same one each time, unless the controller is request-scoped. */
export function callableOf(
  application: Application,
  route: NestRoute,
  parameters: Argument[],
): (request: HttpRequest) => MaybePromise<Callable> {
  function bind(instance: object, contextId?: ContextId): Callable {
    const piped = parameters.map((parameter) => ({
      parameter,
      pipes: parameter.pipes ? pipesOf(application, route, parameter.pipes, contextId) : [],
    }));
    return {
      guards: guardsOf(application, route, contextId),
      async call(context): Promise<unknown> {
        const values: unknown[] = [];
        // Indexed, since an iterator that lives across an await is made in full.
        for (let index = 0; index < piped.length; index++) {
          const { parameter, pipes } = piped[index];
          let value = parameter.extract(context);
          if (parameter.pipes && isThenable(value)) value = await value;
          for (let at = 0; at < pipes.length; at++) value = await pipes[at].transform(value, parameter.metadata);
          values[parameter.index] = value;
        }
        const result: unknown = await (instance as Record<string, Handler>)[route.handlerName](...values);
        return isObservable(result) ? valueOf(result) : result;
      },
    };
  }

  let shared: Callable | undefined;
  if (!isPerRequest(route.provider)) return () => (shared ??= bind(route.provider.instance));
  return (request) => {
    const contextId = contextIdOf(application, request);
    return then(instanceFor(route.provider, contextId), (instance) => bind(instance, contextId));
  };
}
