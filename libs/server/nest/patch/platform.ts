import type { AbstractHttpAdapter } from '@nestjs/core';
import type { MaybePromise } from '../../../wire/index.js';
import { Reply, type HttpRequest, type HttpResponse } from '../read/http.js';
import { ExpressLayers } from './express-layers.js';
import { FastifyParsing } from './fastify-parsing.js';
import { recordMiddleware, type BoundMiddleware } from './middleware.js';
import { send } from './send.js';
import { wrapMethod } from './wrap-method.js';

/** A hook outside any route. It answers with a reply, lets the request go on, or throws to the exception filters. */
export type Hook = (request: HttpRequest, response: HttpResponse) => MaybePromise<Reply | undefined>;

type Next = (error?: unknown) => void;
type AdapterHook = (request: HttpRequest, response: HttpResponse, next: Next) => void;

interface FastifyInstance {
  addHook(name: string, hook: AdapterHook): void;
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
  /** The way of a body to the guards, which the two have little of in common. */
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
    // Fastify's CORS plugin routes every OPTIONS to '*'.
    const routed = ({ routeOptions, method }: HttpRequest): boolean =>
      routeOptions?.url !== undefined && !(method === 'OPTIONS' && routeOptions.url === '*');
    this.join('preHandler', (request, response) => (routed(request) ? undefined : hook(request, response)));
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
