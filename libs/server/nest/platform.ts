import { randomUUID } from 'node:crypto';
import { RequestMethod } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { then, type MaybePromise } from '../../wire/index.js';
import { Reply, type HttpRequest, type HttpResponse } from './http.js';
import { send } from './send.js';
import { wrapMethod } from './wrap-method.js';

/** A step outside any route. It answers with a reply, lets the request go on, or throws to the exception filters. */
export type Step = (request: HttpRequest, response: HttpResponse) => MaybePromise<Reply | undefined>;

type SendReply = (response: HttpResponse, body: unknown, status?: number) => unknown;
type Next = (error?: unknown) => void;
type Hook = (request: HttpRequest, response: HttpResponse, next: Next) => void;

interface FastifyInstance {
  addHook(name: string, hook: Hook): void;
  addContentTypeParser(type: string, parse: (request: unknown, body: unknown, done: Next) => void): void;
  hasContentTypeParser(type: string): boolean;
  hasPlugin(name: string): boolean;
}

/** A media type under which no parser reads the body. */
export const UNREAD_TYPE = `application/x-unread-${randomUUID()}`;

function toHook(step: Step): Hook {
  return (request, response, next) => {
    let outcome: MaybePromise<Reply | undefined>;
    try {
      outcome = step(request, response);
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
  /** Where the application's modules have bound middleware. Complete once the routes are bound. */
  readonly middleware: { method: string; path: string }[] = [];

  constructor(readonly adapter: AbstractHttpAdapter) {
    const type = adapter.getType();
    if (type !== 'express' && type !== 'fastify')
      throw new Error(`Halyard runs on Express and Fastify, not on ${type}.`);
    this.isFastify = type === 'fastify';
    if (this.isFastify) this.fastify.addContentTypeParser(UNREAD_TYPE, (_request, _body, done) => done(null));
    this.sendRepliesAsTheyAre();
    this.recordMiddleware();
  }

  /** Call this before the application adds its body parsers. */
  beforeParsing(step: Step): void {
    this.join('onRequest', step);
  }

  /** Call this after the parsers are added and before the routes are. The step runs before any guard. */
  afterParsing(step: Step): void {
    this.join('preValidation', step);
  }

  /** Call this once the routes are bound. The step sees the requests that none of them took. */
  whenUnrouted(step: Step): void {
    // Fastify's CORS plugin routes every OPTIONS to '*'.
    const routed = ({ routeOptions, method }: HttpRequest): boolean =>
      routeOptions?.url !== undefined && !(method === 'OPTIONS' && routeOptions.url === '*');
    this.join('preHandler', (request, response) => (routed(request) ? undefined : step(request, response)));
  }

  /** Puts a step between Nest and the adapter, for every reply. Nest awaits it, and gives its errors to the filters. */
  beforeReply(
    step: (response: HttpResponse, body: unknown, status: number | undefined, reply: SendReply) => unknown,
  ): void {
    wrapMethod(
      this.adapter,
      'reply',
      (reply) =>
        (response: HttpResponse, body: unknown, status?: number): unknown =>
          step(response, body, status, reply),
      'rendering',
    );
  }

  /** Fastify answers 415 by itself, before any guard, for a type that has no parser. */
  refusesType(type: string): boolean {
    return this.isFastify && !this.fastify.hasContentTypeParser(type);
  }

  /** Fastify's own parser of plain text knows neither charsets nor byte-order marks. */
  misreadsType(type: string): boolean {
    return this.refusesType(type) || (this.isFastify && type === 'text/plain');
  }

  /** Whether the adapter undoes the request's `Content-Encoding`, if it has one. */
  inflates({ headers }: HttpRequest): boolean {
    return !this.isFastify || !headers['content-encoding'] || this.fastify.hasPlugin('@fastify/compress');
  }

  private get fastify(): FastifyInstance {
    return this.adapter.getInstance<FastifyInstance>();
  }

  private join(fastifyHook: string, step: Step): void {
    if (this.isFastify) this.fastify.addHook(fastifyHook, toHook(step));
    else this.adapter.use(toHook(step));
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

  private recordMiddleware(): void {
    type Bind = (path: string, middleware: () => void) => unknown;
    const adapter = this.adapter as { createMiddlewareFactory(method: RequestMethod): MaybePromise<Bind> };
    wrapMethod(
      adapter,
      'createMiddlewareFactory',
      (create) => (method) =>
        then(create(method), (bind): Bind => (path, middleware) => {
          this.middleware.push({ method: RequestMethod[method] ?? 'ALL', path });
          return bind(path, middleware);
        }),
    );
  }
}
