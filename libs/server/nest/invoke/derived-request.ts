import type { EventEmitter } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { ForbiddenException, type CanActivate, type ExecutionContext, type Type } from '@nestjs/common';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { isObservable, lastValueFrom } from 'rxjs';
import { isThenable, type MaybePromise, type Members } from '../../../wire/index.js';
import { override, rawOf, setHeader, standInFor, type HttpRequest, type HttpResponse } from '../read/http.js';
import { mountPathOf } from '../read/request-url.js';
import type { NestRoute } from '../read/routes.js';
import { inertResponse, type ResponseWatcher } from './inert-response.js';

const ABOUT_THE_BODY = /^(content-|if-|transfer-encoding$)/;
const PART_OF_A_REFUSAL = /^(www-authenticate$|retry-after)/i;

/** In place of an array literal: see "Long-lived objects" in docs/architecture.md. */
const listOf = (...items: unknown[]): unknown[] => items;
const noNext = (): void => {};

/** What a guard has written on a request and in its headers. */
export interface Writes {
  members: Members;
  headers: Members;
}

const changesFrom = (before: Members, after: Members): Members =>
  Object.fromEntries(
    Object.keys({ ...before, ...after })
      .filter((name) => before[name] !== after[name])
      .map((name) => [name, after[name]]),
  );

/** What all of one caller's derived requests to a route have in common. A page may need thousands of them. */
export class RequestTemplate {
  readonly request: HttpRequest;
  readonly raw: object | undefined;
  readonly mountPath: string;

  constructor(
    readonly real: HttpRequest,
    readonly route: NestRoute,
  ) {
    const { method, paths } = route;
    this.mountPath = mountPathOf(real);
    const headers = Object.fromEntries(Object.entries(real.headers).filter(([name]) => !ABOUT_THE_BODY.test(name)));
    const target = { method, url: '', originalUrl: '', headers };
    this.raw = real.raw && override(Object.create(real.raw) as object, target);
    const routing = this.raw
      ? { raw: this.raw, routeOptions: { ...real.routeOptions, method, url: paths[0] } }
      : { route: { ...real.route, path: paths[0] }, res: undefined };
    // Guards get the query, since it may hold the caller's credentials.
    this.request = standInFor(real, { ...target, ...routing, params: {}, query: real.query, body: undefined });
  }
}

/** The same caller asking another route. What guards write on it stays off the real request. */
export class DerivedRequest implements ResponseWatcher {
  readonly request: HttpRequest;
  readonly context: ExecutionContext;
  private refusalHeaders: [string, string][] | undefined = undefined;
  private hasEnded = false;
  private onEnd: ((verdict: false) => void) | undefined = undefined;
  private events: EventEmitter | undefined = undefined;

  constructor(
    private readonly template: RequestTemplate,
    url: string,
    params: Record<string, string>,
  ) {
    const request = (this.request = Object.create(template.request) as HttpRequest & { res?: object });
    const response = inertResponse(this);
    request.url = url;
    request.originalUrl = template.mountPath + url;
    request.params = params;
    const headers = (request.headers = { ...template.request.headers });
    if (template.raw)
      request.raw = Object.assign(Object.create(template.raw) as IncomingMessage, { url, originalUrl: url, headers });
    else request.res = response;
    const { controller, handler } = template.route;
    const context = new ExecutionContextHost(listOf(request, response, noNext), controller as Type, handler);
    context.setType('http');
    this.context = context;
  }

  /** Asks a guard, synchronously if it is. Its refusal is thrown, or is `false`. */
  passes(guard: CanActivate): MaybePromise<boolean> {
    const verdict = guard.canActivate(this.context);
    return isThenable(verdict) || isObservable(verdict) ? this.settled(verdict) : Boolean(verdict) && !this.hasEnded;
  }

  /** Throws the guards' refusal. `response` is given where that is the answer to the real request. */
  async mustPass(guards: readonly CanActivate[], response: HttpResponse | undefined): Promise<void> {
    try {
      for (const guard of guards) {
        const verdict = this.passes(guard);
        if (verdict !== true && !(await verdict)) throw new ForbiddenException('Forbidden resource');
      }
    } catch (refusal) {
      if (response) for (const [name, value] of this.refusalHeaders ?? []) setHeader(response, name, value);
      throw refusal;
    }
  }

  /** Gives a function that tells what has been written since this call. */
  watchWrites(): () => Writes {
    const state = (): Writes => ({ members: { ...this.request }, headers: { ...this.request.headers } });
    const before = state();
    return () => {
      const after = state();
      return {
        members: changesFrom(before.members, after.members),
        headers: changesFrom(before.headers, after.headers),
      };
    };
  }

  /** Repeats what a guard wrote on another derived request. */
  repeat({ members, headers }: Writes): void {
    override(this.request, members);
    Object.assign(this.request.headers, headers);
  }

  /** An interceptor may release a connection when the response ends. From now on it hears the real one do so. */
  listenTo(response: HttpResponse): void {
    this.events = rawOf(response);
  }

  /** Puts what the guards wrote, such as the user or a tenant, on the real request. */
  copyWritesToRealRequest(): void {
    const isWritten = (name: string): boolean => !Object.hasOwn(this.template.request, name);
    override(this.template.real, Object.fromEntries(Object.entries(this.request).filter(([name]) => isWritten(name))));
  }

  ended(): void {
    this.hasEnded = true;
    this.onEnd?.(false);
  }

  headerSet(name: string, value: unknown): void {
    if (PART_OF_A_REFUSAL.test(name)) (this.refusalHeaders ??= []).push([name, String(value)]);
  }

  listenerAdded(event: string, listener: () => void): void {
    this.events?.once(event, listener);
  }

  /** A guard that redirects never settles, so ending the response counts as its refusal. */
  private settled(verdict: unknown): Promise<boolean> {
    return new Promise((resolve, reject) => {
      this.onEnd = resolve;
      if (this.hasEnded) resolve(false);
      const settle = (value: unknown): void => {
        if (isObservable(value)) valueOf(value).then(settle, reject);
        else resolve(Boolean(value) && !this.hasEnded);
      };
      Promise.resolve(verdict).then(settle, reject);
    });
  }
}

/** What a handler or a guard gave, through any promise and observable. */
export async function valueOf(result: unknown): Promise<unknown> {
  const value: unknown = await result;
  return isObservable(value) ? lastValueFrom(value, { defaultValue: undefined }) : value;
}
