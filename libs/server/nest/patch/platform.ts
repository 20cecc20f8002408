import { isDeepStrictEqual } from 'node:util';
import type { AbstractHttpAdapter } from '@nestjs/core';
import type { MaybePromise } from '../../../wire/index.js';
import { Reply, type HttpRequest, type HttpResponse } from '../read/http.js';
import { ExpressLayers, type Next } from './express-layers.js';
import { FastifyParsing } from './fastify-parsing.js';
import { recordMiddleware, type BoundMiddleware } from './middleware.js';
import { send } from './send.js';
import { wrapMethod } from './wrap-method.js';

/** A hook outside any route. It answers with a reply, lets the request go on, or throws to the exception filters. */
export type Hook = (request: HttpRequest, response: HttpResponse) => MaybePromise<Reply | undefined>;

type AdapterHook = (request: HttpRequest, response: HttpResponse, next: Next) => void;

interface FastifyInstance {
  addHook(name: string, hook: AdapterHook): void;
  hasRoute(route: { method: string; url: string }): boolean;
  findRoute(request: { method: string; url: string }): { params: object } | null;
}

/** A route that a URL may lead to, with the parameters that it would then have. */
interface Candidate {
  method: string;
  /** As it was registered. */
  path: string;
  params: Record<string, string>;
}

function toAdapterHook(hook: Hook): AdapterHook {
  return (request, response, next) => {
    let outcome: MaybePromise<Reply | undefined>;
    try {
      outcome = hook(request, response);
    } catch (error) {
      return next(error);
    }
    if (outcome === undefined) return next();
    Promise.resolve(outcome)
      .then((reply) => void (reply ? send(response, reply) : next()))
      .catch(next);
  };
}

/** The places where Halyard joins Express or Fastify. */
export class Platform {
  readonly isFastify: boolean;
  /** What the application's modules have bound. Complete once the routes are bound. */
  readonly middleware: BoundMiddleware[];
  /** Where Halyard steps in around the body parsers. The two platforms differ too much to share an interface. */
  readonly parsing: ExpressLayers | FastifyParsing;

  constructor(readonly adapter: AbstractHttpAdapter) {
    const type = adapter.getType();
    if (type !== 'express' && type !== 'fastify')
      throw new Error(`Halyard runs on Express and Fastify, not on ${type}.`);
    this.isFastify = type === 'fastify';
    this.parsing = this.isFastify ? new FastifyParsing(adapter) : new ExpressLayers(adapter);
    this.sendRepliesAsTheyAre();
    this.middleware = recordMiddleware(adapter);
  }

  /** Call this after the parsers are added and before the routes are. The hook runs before any guard. */
  afterParsing(hook: Hook): void {
    if (this.parsing instanceof ExpressLayers) this.parsing.markEndOfParsers();
    this.join('preValidation', hook);
  }

  /** Call this once the routes are bound. The hook sees the requests that none of them took. */
  whenUnrouted(hook: Hook): void {
    // Fastify's CORS plugin routes every OPTIONS to '*'. `routeOptions` is made anew for each reader, so it comes last.
    const isRouted = (request: HttpRequest): boolean =>
      request.is404 === false && !(request.method === 'OPTIONS' && request.routeOptions?.url === '*');
    this.join('preHandler', (request, response) => (isRouted(request) ? undefined : hook(request, response)));
  }

  /** Asks the router, whose options decide about letter case and stray slashes. */
  leadsTo(pathname: string, { method, path, params }: Candidate): boolean {
    if (this.parsing instanceof ExpressLayers) return this.parsing.leadsTo(pathname, path);
    // Fastify does not name the route that it finds, but its parameters tell it from the others that fit.
    const found = this.fastify.findRoute({ method: method === 'ALL' ? 'GET' : method, url: pathname });
    return found !== null && isDeepStrictEqual({ ...found.params }, params);
  }

  /** Before the controllers are bound, this finds what `main.ts` has added, such as Swagger's page. */
  hasGetRoute(path: string): boolean {
    if (this.parsing instanceof ExpressLayers) return this.parsing.hasGetRoute(path);
    return this.fastify.hasRoute({ method: 'GET', url: path });
  }

  private get fastify(): FastifyInstance {
    return this.adapter.getInstance<FastifyInstance>();
  }

  private join(fastifyHook: string, hook: Hook): void {
    if (this.isFastify) this.fastify.addHook(fastifyHook, toAdapterHook(hook));
    else this.adapter.use(toAdapterHook(hook));
  }

  private sendRepliesAsTheyAre(): void {
    wrapMethod(
      this.adapter,
      'reply',
      (reply) =>
        (response: HttpResponse, body: unknown, status?: number): unknown =>
          body instanceof Reply ? send(response, body) : reply(response, body, status),
    );
  }
}
