import type { AsyncResource } from 'node:async_hooks';
import type { ExecutionContext } from '@nestjs/common';
import { getOrAdd, isThenable, type MaybePromise } from '../../wire/index.js';
import { classKeysOf, type ClassKeys } from '../model/documents/class-keys.js';
import type { Api, Route } from '../model/model.js';
import { peek, type HttpRequest, type HttpResponse, type Reply } from '../nest/read/http.js';
import { pathnameOf } from '../nest/read/request-url.js';
import { Caller } from './caller.js';
import type { Intake } from './intake.js';
import { forgetLoads, shared } from './loads.js';
import { siteOf, type Site } from './site.js';

const EXCHANGE = Symbol('halyard.exchange');
type Carrier = { [EXCHANGE]?: Exchange };

/** What `?embed` asks for, as a tree of rels. */
export type Wanted = Map<string, Wanted>;

/** All that Halyard knows of one request. */
export class Exchange {
  /** The `@Hal` route that the router chose. Undefined until then, and for OPTIONS and Halyard's own endpoints. */
  route: Route | undefined = undefined;
  /** What the client gets; undefined for one that gets what it got before `@Hal`. */
  mediaType: string | undefined = undefined;
  /** The user whom another route's guards found, for a route that has no such guard itself. */
  foundUser: unknown = undefined;
  /** How far the body has come on its way to the guards. */
  intake: Intake | undefined = undefined;
  /** Where the handler's body has another shape than the client sent: maps a path in it back. */
  pathAsSent: ((path: string[]) => string[]) | undefined = undefined;
  /** The answer of one of Halyard's own endpoints, which no interceptor gets to see. */
  reply: Reply | undefined = undefined;
  /** Makes that answer once the interceptors are done, since it sends requests that pass them too. */
  replyLater: (() => Promise<Reply>) | undefined = undefined;
  /** False until the inner interceptor runs, which it never does when a cache answers. */
  isAdmitted = false;
  /** The result that self's `allow` has passed. */
  allowed: object | undefined = undefined;
  /** The resource as admission loaded it, if it did. */
  loaded: object | undefined = undefined;
  /** The relations that the client has asked to have embedded. */
  embed: Wanted | undefined = undefined;
  /** For events: the subscriber's asynchronous context, inside the application's interceptors. */
  scope: AsyncResource | undefined = undefined;
  /** Used in place of `If-Match`, once that has matched the resource in the form that interceptors give it. */
  unalteredTag: string | undefined = undefined;
  /** Answers that hold for the whole request, by who gave them and what they are about. */
  private answers: Map<object, Map<unknown, unknown>> | undefined = undefined;
  private knownSite: Site | undefined = undefined;

  constructor(
    readonly api: Api,
    readonly request: HttpRequest,
    readonly response: HttpResponse,
    /** Defined where the module has the `user` option. */
    readonly caller: Caller | undefined = api.settings.user && new Caller(api.settings.user, request),
  ) {}

  get site(): Site {
    return (this.knownSite ??= siteOf(this.api, this.request));
  }

  get keys(): ClassKeys {
    return classKeysOf(this.api, this.route?.resource.version);
  }

  /** Await `caller.identify()` first. */
  get user(): unknown {
    return this.caller ? this.caller.user : (peek(this.request, 'user') ?? this.foundUser);
  }

  /** Takes over the user whom guards have found on a derived request. */
  learnFrom(derived: HttpRequest): void {
    this.foundUser ??= derived.user;
    this.caller?.hasPassed(derived);
  }

  /** What was found out may not hold after a write. */
  forgetAnswers(): void {
    this.answers = undefined;
    forgetLoads(this.request);
  }

  /** Calls `ask` once for each pair of `asked` and `about`, and remembers its answer for this request. */
  once<T, A>(asked: object, about: A, ask: (about: A, exchange: Exchange) => MaybePromise<T>): MaybePromise<T> {
    this.answers ??= new Map();
    const answers = getOrAdd(this.answers, asked, () => new Map<unknown, unknown>());
    const known = answers.get(about) as MaybePromise<T>;
    if (known !== undefined || answers.has(about)) return shared(known, this.request);
    return keep(answers, about, ask(about, this));
  }

  /** A fault in the application that only a request can show. It is logged, and the client gets a bare 500. */
  mistake(what: string, fix: string): Error {
    return new Error(`${this.route?.name ?? `${this.request.method} ${pathnameOf(this.request)}`}: ${what} ${fix}`);
  }
}

function keep<T>(answers: Map<unknown, unknown>, about: unknown, answer: MaybePromise<T>): MaybePromise<T> {
  answers.set(about, answer);
  // From then on it is at hand, and costs no promise.
  if (isThenable(answer))
    answer.then(
      (settled) => answers.set(about, settled),
      () => undefined,
    );
  return answer;
}

/** A request that the router has given to a `@Hal` route. */
export type RouteExchange = Exchange & { route: Route };

/** The request's exchange, begun if need be. */
export const exchangeOf = (api: Api, request: HttpRequest, response: HttpResponse): Exchange =>
  begunExchangeOf(request) ?? ((request as Carrier)[EXCHANGE] = new Exchange(api, request, response));

/** An exchange for a request that stands in for another, with none of that one's answers. */
export function exchangeApart(
  api: Api,
  standIn: HttpRequest,
  response: HttpResponse,
  caller: Caller | undefined,
): Exchange {
  const exchange = new Exchange(api, standIn, response, caller);
  Object.defineProperty(standIn, EXCHANGE, { value: exchange });
  return exchange;
}

/** Undefined where Halyard has had nothing to do with the request. */
export const begunExchangeOf = (request: HttpRequest | undefined): Exchange | undefined =>
  request && peek(request as Carrier, EXCHANGE);

export function routeExchangeOf(request: HttpRequest | undefined): RouteExchange | undefined {
  const exchange = begunExchangeOf(request);
  return exchange?.route && (exchange as RouteExchange);
}

/** Undefined too for a request that Halyard has derived, which inherits the real one's exchange. */
export function routeExchangeIn(context: ExecutionContext): RouteExchange | undefined {
  const request = context.getType() === 'http' ? context.getArgByIndex<HttpRequest>(0) : undefined;
  return request && Object.hasOwn(request, EXCHANGE) ? routeExchangeOf(request) : undefined;
}

/** The request's path parameters as text. Express gives a wildcard as its segments. */
export function paramsOf(request: HttpRequest): Record<string, string> {
  const given = peek(request, 'params');
  const params: Record<string, string> = {};
  for (const name of Object.keys(given)) {
    const value = given[name];
    params[name] = Array.isArray(value) ? value.join('/') : String(value ?? '');
  }
  return params;
}
