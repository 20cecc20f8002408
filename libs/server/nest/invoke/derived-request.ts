import type { EventEmitter } from 'node:events';
import { ForbiddenException, type CanActivate, type ExecutionContext, type Type } from '@nestjs/common';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { isObservable, lastValueFrom } from 'rxjs';
import { isThenable, then, type MaybePromise } from '../../../wire/index.js';
import { override, rawOf, setHeader, standInFor, type HttpRequest, type HttpResponse } from '../read/http.js';
import type { NestRoute } from '../read/routes.js';
import { inertResponse } from './inert-response.js';

const ABOUT_THE_BODY = /^(content-|if-|transfer-encoding$)/;
const PART_OF_A_REFUSAL = /^(www-authenticate$|retry-after)/i;

/** The same caller asking another route. What guards write on it stays off the real request. */
export class DerivedRequest {
  readonly request: HttpRequest;
  readonly context: ExecutionContext;
  /** The members in which it differs from the real request. */
  private readonly derived: object;
  private readonly refusalHeaders: [string, string][] = [];
  private ended = false;
  private onEnd?: () => void;
  private events?: EventEmitter;

  constructor(
    private readonly real: HttpRequest,
    { method, paths, controller, handler }: NestRoute,
    url: string,
    params: Record<string, string>,
  ) {
    const headers = Object.fromEntries(Object.entries(real.headers).filter(([name]) => !ABOUT_THE_BODY.test(name)));
    const target = { method, url, originalUrl: url, headers };
    const response = inertResponse({
      ended: () => {
        this.ended = true;
        this.onEnd?.();
      },
      listenerAdded: (event, listener) => this.events?.once(event, listener),
      headerSet: (name, value) => PART_OF_A_REFUSAL.test(name) && this.refusalHeaders.push([name, String(value)]),
    });
    const routing = real.raw
      ? {
          raw: override(Object.create(real.raw) as object, target),
          routeOptions: { ...real.routeOptions, method, url: paths[0] },
        }
      : { route: { ...real.route, path: paths[0] }, res: response };
    // Guards get the query, since it may hold the caller's credentials.
    this.derived = { ...target, ...routing, params, query: real.query, body: undefined };
    this.request = standInFor(real, this.derived);

    const context = new ExecutionContextHost([this.request, response, (): void => {}], controller as Type, handler);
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

  /** Throws the guards' refusal. `response` is given where that is the answer to the real request. */
  async mustPass(guards: readonly CanActivate[], response: HttpResponse | undefined): Promise<void> {
    try {
      if (!(await this.passes(guards))) throw new ForbiddenException('Forbidden resource');
    } catch (refusal) {
      if (response) for (const [name, value] of this.refusalHeaders) setHeader(response, name, value);
      throw refusal;
    }
  }

  /** An interceptor may release a connection when the response ends. From now on it hears the real one do so. */
  listenTo(response: HttpResponse): void {
    this.events = rawOf(response);
  }

  /** Puts what the guards wrote, such as the user or a tenant, on the real request. */
  shareFindings(): void {
    const written = Object.entries(this.request).filter(([name]) => !Object.hasOwn(this.derived, name));
    override(this.real, Object.fromEntries(written));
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
