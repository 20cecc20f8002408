import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';

/** What Express's request and Fastify's have in common, and the few members that only one has. */
export interface HttpRequest {
  method: string;
  url: string;
  originalUrl?: string;
  protocol: string;
  host?: string;
  hostname?: string;
  headers: IncomingHttpHeaders;
  params: Record<string, string | string[] | undefined>;
  query: Record<string, unknown>;
  body?: unknown;
  rawBody?: Buffer;
  user?: unknown;
  hosts?: object;
  file?: unknown;
  files?: unknown;
  /** Express. */
  route?: { path: string };
  /** Fastify. */
  routeOptions?: { url?: string; method?: string | string[] };
  /** Fastify. */
  is404?: boolean;
  /** Fastify. */
  raw?: IncomingMessage;
}

type ExpressResponse = ServerResponse & { raw?: undefined };

export interface FastifyReply {
  raw: ServerResponse;
  statusCode: number;
  getHeader(name: string): string | number | string[] | undefined;
  getHeaders(): Record<string, unknown>;
  header(name: string, value: string): unknown;
  send(body?: Buffer): unknown;
}

export type HttpResponse = ExpressResponse | FastifyReply;

/** A response that Halyard has made. It goes out as it is: no added charset, no second `ETag`. */
export class Reply {
  constructor(
    readonly status: number,
    readonly headers: Record<string, string> = {},
    private body?: Buffer,
  ) {}

  /**
   * Gives the body and lets go of it. After a long render, the promises that hold this reply are in V8's old generation,
   * and would keep the body in memory until the next full collection.
   */
  takeBody(): Buffer | undefined {
    const { body } = this;
    this.body = undefined;
    return body;
  }
}

/**
 * `owner[name]`, for what every request reads. Express gives each request and response a hidden class of its own, so an
 * ordinary read misses the engine's inline cache each time, and the miss costs many times this look-up.
 */
export const peek = <T extends object, K extends keyof T>(owner: T, name: K): T[K] => Reflect.get(owner, name);

/** Node's own response. */
export const rawOf = (response: HttpResponse): ServerResponse => peek(response, 'raw') ?? (response as ServerResponse);

export const streamOf = (request: HttpRequest): IncomingMessage =>
  peek(request, 'raw') ?? (request as unknown as IncomingMessage);

/** The path that the matched route was registered with. */
export const routePathOf = (request: HttpRequest): string | undefined =>
  request.route?.path ?? request.routeOptions?.url;

/** Undefined where the headers leave it open: in chunks, and over HTTP/2, which needs no length. */
export function hasBody(request: HttpRequest): boolean | undefined {
  const { 'content-length': length, 'transfer-encoding': encoding } = peek(request, 'headers');
  if (encoding !== undefined) return undefined;
  if (length !== undefined) return Number(length) > 0;
  const { stream } = streamOf(request) as { stream?: { endAfterHeaders?: boolean } };
  return stream?.endAfterHeaders === false ? undefined : false;
}

/** Gives an object members of its own, also where its prototype has only a getter, as Express has for `query`. */
export function override<T extends object>(target: T, members: object): T {
  for (const [name, value] of Object.entries(members)) {
    Object.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
  }
  return target;
}

const REAL = Symbol('halyard.real');

/** A request that inherits from another, and differs in `members`. What is written on it stays off the other. */
export const standInFor = (request: HttpRequest, members: object): HttpRequest =>
  override(Object.create(request, { [REAL]: { value: realOf(request) } }) as HttpRequest, members);

export const realOf = (request: HttpRequest): HttpRequest => peek(request as { [REAL]?: HttpRequest }, REAL) ?? request;

/** For a middleware's error, Fastify gives filters Node's own request, which knows nothing of a proxy. */
export function hostOf(request: HttpRequest): string | undefined {
  const host = peek(request, 'host');
  if (host !== undefined) return host;
  const { headers } = request;
  return Object.keys(headers).some((name) => /^x-forwarded-(host|port|prefix)$/.test(name)) ? undefined : headers.host;
}

/** Asks the adapter itself, by seeing whether it believes a forwarded header from this peer. */
export function trustsProxy(request: HttpRequest): boolean {
  const headers = { 'x-forwarded-proto': 'probe' };
  return override(Object.create(request) as HttpRequest, { headers }).protocol === 'probe';
}

export function setHeader(response: HttpResponse, name: string, value: string): void {
  if (peek(response, 'raw')) (response as FastifyReply).header(name, value);
  else peek(response as ServerResponse, 'setHeader').call(response, name, value);
}

export function headerOf(response: HttpResponse, name: string): string | undefined {
  const value = peek(response, 'getHeader').call(response, name);
  return Array.isArray(value) ? value.join(', ') : value?.toString();
}

export const headersSent = (response: HttpResponse): boolean => peek(rawOf(response), 'headersSent');

export function isRead(request: HttpRequest): boolean {
  const method = peek(request, 'method');
  return method === 'GET' || method === 'HEAD';
}

/** What is destroyed when the client leaves: the response, or over HTTP/2 its stream. */
export function connectionOf(response: HttpResponse): { destroyed: boolean } {
  const raw: ServerResponse & { stream?: { destroyed: boolean } } = rawOf(response);
  return peek(raw, 'stream') ?? raw;
}

export const hasLeft = (response: HttpResponse): boolean => peek(connectionOf(response), 'destroyed') === true;
