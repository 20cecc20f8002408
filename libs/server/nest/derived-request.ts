import { ForbiddenException, type CanActivate, type ExecutionContext, type Type } from '@nestjs/common';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { isObservable, lastValueFrom } from 'rxjs';
import { isThenable, then, type MaybePromise } from '../../wire/index.js';
import { override, type HttpRequest } from './http.js';
import type { NestRoute } from './routes.js';

const ABOUT_THE_BODY = /^(content-|if-|transfer-encoding$)/;
const ENDS_A_RESPONSE: readonly PropertyKey[] = ['end', 'send', 'json', 'redirect', 'sendStatus'];

/** Stands in for a response, so that a guard can neither set the real one's headers nor redirect it. */
function inertResponse(onEnd: () => void): object {
  const ignore = (): object => response;
  const members: Record<PropertyKey, unknown> = { then: undefined, headersSent: false, sent: false, locals: {} };
  const response: object = new Proxy(members, {
    get(_members, name): unknown {
      if (Object.hasOwn(members, name)) return members[name];
      if (name === 'raw') return response;
      if (name === 'get' || name === 'getHeader') return () => undefined;
      return ENDS_A_RESPONSE.includes(name) ? () => (onEnd(), response) : ignore;
    },
  });
  return response;
}

/** The same caller asking another route. What guards write on it stays off the real request. */
export class DerivedRequest {
  readonly request: HttpRequest;
  readonly context: ExecutionContext;
  private ended = false;
  private onEnd?: () => void;

  constructor(real: HttpRequest, route: NestRoute, url: string, params: Record<string, string>) {
    const { method, paths } = route;
    const headers = Object.fromEntries(Object.entries(real.headers).filter(([name]) => !ABOUT_THE_BODY.test(name)));
    const target = { method, url, originalUrl: url, headers };
    const response = inertResponse(() => {
      this.ended = true;
      this.onEnd?.();
    });
    const routing = real.raw
      ? {
          raw: override(Object.create(real.raw) as object, target),
          routeOptions: { ...real.routeOptions, method, url: paths[0] },
        }
      : { route: { ...real.route, path: paths[0] }, res: response };
    this.request = override(Object.create(real) as HttpRequest, {
      ...target,
      ...routing,
      params,
      query: {},
      body: undefined,
    });

    const context = new ExecutionContextHost(
      [this.request, response, (): void => {}],
      route.controller as Type,
      route.handler,
    );
    context.setType('http');
    this.context = context;
  }

  /** Runs guards in turn, synchronously while they are. Their refusal is thrown, or is `false`. */
  passes(guards: readonly CanActivate[]): MaybePromise<boolean> {
    if (guards.length === 0) return true;
    return then(
      this.settled(guards[0].canActivate(this.context)),
      (verdict) => Boolean(verdict) && !this.ended && this.passes(guards.slice(1)),
    );
  }

  async mustPass(guards: readonly CanActivate[]): Promise<void> {
    if (!(await this.passes(guards))) throw new ForbiddenException('Forbidden resource');
  }

  /** A guard that redirects never settles, so ending the response counts as its refusal. */
  private settled(verdict: unknown): unknown {
    if (!isThenable(verdict) && !isObservable(verdict)) return verdict;
    return new Promise((resolve, reject) => {
      this.onEnd = (): void => resolve(false);
      if (this.ended) resolve(false);
      valueOf(verdict).then(resolve, reject);
    });
  }
}

/** What a handler or a guard gave, through any promise and observable. */
export async function valueOf(result: unknown): Promise<unknown> {
  const value: unknown = await result;
  return isObservable(value) ? lastValueFrom(value, { defaultValue: undefined }) : value;
}
