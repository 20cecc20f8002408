import type { RequestMethod } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { then, type MaybePromise } from '../../../wire/index.js';
import type { HttpRequest, HttpResponse } from '../read/http.js';
import { noteMountPath } from '../read/request-url.js';
import { wrapMethod } from './wrap-method.js';

export type Next = (error?: unknown) => void;
export type Run = (request: HttpRequest, response: HttpResponse, next: Next) => void;

/** What one middleware or route in Express's stack is. */
export interface Layer {
  /** One of body-parser's, which Nest too knows by name. `isNests` is for the two that Nest adds by default. */
  parser: 'json' | 'urlencoded' | 'text' | 'raw' | undefined;
  isNests: boolean;
  /** A JSON parser comes before it. */
  followsParser: boolean;
  /** It comes after `main.ts` and Nest's parsers. */
  isPastParsers: boolean;
  /** The path that a controller's route was registered with. Undefined for middleware. */
  routePath: string | undefined;
}

interface RouterLayer {
  name: string;
  route?: { path: string; methods: Record<string, boolean> };
  match(path: string): unknown;
  handleRequest: Run;
}

type Bind = (...args: unknown[]) => unknown;

function matches(layer: RouterLayer, pathname: string): boolean {
  try {
    return Boolean(layer.match(pathname));
  } catch {
    // A malformed escape, which the router refuses when it gets there.
    return false;
  }
}

/** Express's stack of middleware and routes. It has no hooks, so Halyard steps in around each layer. */
export class ExpressLayers {
  private nestsParsers: RouterLayer[] = [];
  private endOfParsers = 0;
  private endOfMiddleware = 0;
  private routes: RouterLayer[] | undefined;
  /** Each layer asks about the same URL. */
  private last: { pathname: string; paths: string[] } | undefined;

  constructor(private readonly adapter: AbstractHttpAdapter) {
    wrapMethod(adapter, 'registerParserMiddleware', (register) => (...args): void => {
      const { length } = this.stack;
      register(...args);
      this.nestsParsers = this.stack.slice(length);
    });
    // A module's middleware for one method is a route to Express, and differs from a controller's only by coming first.
    wrapMethod(
      adapter as { createMiddlewareFactory(method: RequestMethod): MaybePromise<Bind> },
      'createMiddlewareFactory',
      (create) => (method) =>
        then(create(method), (bind): Bind => (...args) => {
          const bound = bind(...args);
          this.endOfMiddleware = this.stack.length;
          return bound;
        }),
      'layers',
    );
  }

  markEndOfParsers(): void {
    this.endOfParsers = this.endOfMiddleware = this.stack.length;
  }

  /** Call this once the routes are bound. */
  surround(wrap: (layer: Layer, run: Run) => Run): void {
    const { stack } = this;
    if (!stack.every((each) => typeof each.match === 'function'))
      throw new Error('Halyard needs Layer#match, which this version of Express does not have.');
    this.routes = stack.slice(this.endOfMiddleware).filter(({ route }) => route);
    const firstParser = stack.findIndex(({ name }) => name === 'jsonParser');
    stack.forEach((each, index) => {
      const layer: Layer = {
        parser: /^(json|urlencoded|text|raw)Parser$/.exec(each.name)?.[1] as Layer['parser'],
        isNests: this.nestsParsers.includes(each),
        followsParser: firstParser >= 0 && index > firstParser,
        isPastParsers: index >= this.endOfParsers,
        routePath: index >= this.endOfMiddleware ? each.route?.path : undefined,
      };
      wrapMethod(each, 'handleRequest', (run) => wrap(layer, run));
    });
    const { router } = this.adapter.getInstance<{ router: { handle: Run } }>();
    wrapMethod(router, 'handle', (handle) => (request, response, done) => {
      noteMountPath(request);
      handle(request, response, done);
    });
  }

  /** Whether a GET route is bound at just this path. */
  hasGetRoute(path: string): boolean {
    return this.stack.some(({ route }) => route?.path === path && route.methods.get);
  }

  /** Whether the route that has `path` matches another spelling of it. Until it is bound, Express's default holds. */
  leadsTo(pathname: string, path: string): boolean {
    return !this.routes || this.pathsAt(pathname).includes(path);
  }

  /** Changes what `request.query` gives. The getter is on the application's own prototype, as Express provides. */
  afterQueryParser(change: (parsed: HttpRequest['query'], request: HttpRequest) => HttpRequest['query']): void {
    const { request: prototype } = this.adapter.getInstance<{ request: object }>();
    let owner: object | null = prototype;
    while (owner && !Object.hasOwn(owner, 'query')) owner = Object.getPrototypeOf(owner) as object | null;
    const before = owner && Object.getOwnPropertyDescriptor(owner, 'query');
    if (!before?.get || !before.configurable) return;
    Object.defineProperty(prototype, 'query', {
      ...before,
      get(this: HttpRequest) {
        return change(before.get!.call(this) as HttpRequest['query'], this);
      },
    });
  }

  /** Asks the router itself which of the controllers' paths match, its choice first. */
  pathsAt(pathname: string): string[] {
    if (this.last?.pathname !== pathname) {
      const paths = (this.routes ?? []).filter((layer) => matches(layer, pathname)).map(({ route }) => route!.path);
      this.last = { pathname, paths };
    }
    return this.last.paths;
  }

  private get stack(): RouterLayer[] {
    const stack = this.adapter.getInstance<{ router?: { stack?: RouterLayer[] } }>().router?.stack;
    if (Array.isArray(stack)) return stack;
    throw new Error('Halyard needs router.stack, which this version of Express does not have.');
  }
}
