import { randomUUID } from 'node:crypto';
import type { Readable } from 'node:stream';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { MEDIA_TYPES, type MaybePromise } from '../../../wire/index.js';
import type { HttpRequest, HttpResponse } from '../read/http.js';
import { wrapMethod } from './wrap-method.js';

/** A media type under which no parser reads the body. */
export const UNREAD_TYPE = `application/x-unread-${randomUUID()}`;

type Done = (error?: unknown, stream?: Readable) => void;
type Hook = (request: HttpRequest, response: HttpResponse, done: Done) => void;
type Parser = { fn: { name: string } };

interface FastifyInstance {
  addHook(name: 'preHandler', hook: Hook): void;
  addHook(name: 'preParsing', hook: (request: HttpRequest, reply: unknown, stream: Readable, done: Done) => void): void;
  addContentTypeParser(type: string, parse: (request: HttpRequest, stream: Readable, done: Done) => void): void;
  hasContentTypeParser(type: string): boolean;
  hasPlugin(name: string): boolean;
}

interface ParsingSteps {
  /** Before every hook and middleware of the application's. The router has chosen by then. */
  first(request: HttpRequest, response: HttpResponse): void;
  /** After the application's `preParsing` hooks. It may give the parser another stream. */
  beforeParser(request: HttpRequest, stream: Readable): Promise<Readable> | undefined;
  /** For a body of `UNREAD_TYPE`. A hook that was added late may have changed the stream once more. */
  inPlaceOfParser(request: HttpRequest, stream: Readable): void;
  /** Before the application's `preValidation` hooks. */
  afterParser(request: HttpRequest): MaybePromise<void>;
  /** After the application's `preHandler` hooks. */
  beforeGuards(request: HttpRequest): void;
}

const symbolOf = (owner: object, name: string): symbol | undefined =>
  Object.getOwnPropertySymbols(owner).find(({ description }) => description === name);

function privateOf<T>(fastify: object, name: string): T {
  const symbol = symbolOf(fastify, name);
  if (symbol) return Reflect.get(fastify, symbol) as T;
  throw new Error(`Halyard needs ${name}, which this version of Fastify does not have.`);
}

/** Fastify keeps the type that a hook has read from `request.mediaType`, and would choose the parser by that. */
export function forgetMediaType(request: HttpRequest): void {
  const symbol = symbolOf(request, 'fastify.request.contentType');
  if (symbol) Reflect.set(request, symbol, undefined);
}

/** Fastify's parsers, and the hooks on either side of them. */
export class FastifyParsing {
  private readonly fastify: FastifyInstance;
  private nestsFormParser: Parser | undefined;
  private steps: ParsingSteps | undefined;

  constructor(adapter: AbstractHttpAdapter) {
    this.fastify = adapter.getInstance<FastifyInstance>();
    this.fastify.addContentTypeParser(UNREAD_TYPE, (request, stream, done) => {
      this.steps?.inPlaceOfParser(request, stream);
      done(null);
    });
    wrapMethod(adapter, 'registerParserMiddleware', (register) => (...args): void => {
      const hadOne = this.hasParserNamed(MEDIA_TYPES.form);
      register(...args);
      if (!hadOne && this.hasParserNamed(MEDIA_TYPES.form)) this.nestsFormParser = this.parserOf(MEDIA_TYPES.form);
    });
  }

  /** Call this once the application has added its hooks. */
  surround(steps: ParsingSteps): void {
    this.steps = steps;
    // `addHook` can only append.
    const hooks = privateOf<Record<'onRequest' | 'preValidation', Hook[]>>(this.fastify, 'fastify.hooks');
    hooks.onRequest.unshift((request, response, done) => (steps.first(request, response), done()));
    hooks.preValidation.unshift((request, _response, done) => {
      const pending = steps.afterParser(request);
      if (pending) pending.then(() => done(), done);
      else done();
    });
    this.fastify.addHook('preParsing', (request, _response, stream, done) => {
      const pending = steps.beforeParser(request, stream);
      if (pending) pending.then((other) => done(null, other), done);
      else done();
    });
    this.fastify.addHook('preHandler', (request, _response, done) => (steps.beforeGuards(request), done()));
  }

  /** Whether a parser was registered for this very type. */
  hasParserNamed(type: string): boolean {
    return this.fastify.hasContentTypeParser(type);
  }

  /** Whether a parser that the application added would take this `Content-Type`, by its name, a pattern or `*`. */
  hasOwnParser(header: string): boolean {
    const parser = this.parserOf(header);
    return parser !== undefined && parser !== this.nestsFormParser && parser.fn.name !== 'defaultPlainTextParser';
  }

  /** Whether a plugin undoes `Content-Encoding` before the parsers. */
  get inflates(): boolean {
    return this.fastify.hasPlugin('@fastify/compress');
  }

  private parserOf(header: string): Parser | undefined {
    type Parsers = { getParser(header: string): Parser | undefined };
    return privateOf<Parsers>(this.fastify, 'fastify.contentTypeParser').getParser(header);
  }
}
