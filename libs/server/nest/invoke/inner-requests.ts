import { AsyncResource } from 'node:async_hooks';
import { createServer, request as send, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import type { Socket } from 'node:net';
import { duplexPair, Readable, type Duplex } from 'node:stream';
import type { Platform } from '../patch/platform.js';
import { streamOf, type HttpRequest } from '../read/http.js';
import { mountPathOf } from '../read/request-url.js';

/** The members of a socket that guards and `trust proxy` read. */
const OF_THE_PEER = [
  'remoteAddress',
  'remotePort',
  'remoteFamily',
  'localAddress',
  'localPort',
  'encrypted',
  'authorized',
];

/** What is known of a request that is under way inside the process. */
export interface Visit {
  /** As it was sent. */
  readonly method: string;
  /** The router has given it to a route whose answer Halyard writes. */
  isDocument: boolean;
}

const mountPaths = new WeakMap<object, string>();
const visits = new WeakMap<object, Visit>();

/** Undefined for a request from outside. */
export const visitOf = (request: HttpRequest): Visit | undefined => visits.get(streamOf(request).socket);

function connectionLike(peer: Socket, visit: Visit): [near: Duplex, far: Duplex] {
  const [near, far] = duplexPair();
  const certificate: unknown = Reflect.get(peer, 'getPeerCertificate');
  Object.assign(
    far,
    Object.fromEntries(OF_THE_PEER.map((name): [string, unknown] => [name, Reflect.get(peer, name)])),
    {
      address: () => peer.address(),
      getPeerCertificate: typeof certificate === 'function' ? (certificate.bind(peer) as unknown) : undefined,
      setTimeout: () => far,
      setNoDelay: () => far,
      setKeepAlive: () => far,
    },
  );
  visits.set(far, visit);
  near.on('close', () => far.destroy());
  // Not destroyed, since the response may not have been read yet.
  far.on('close', () => near.push(null));
  return [near, far];
}

function responseOf(incoming: IncomingMessage): Response {
  const { statusCode: status, statusMessage: statusText, headersDistinct } = incoming;
  const headers = Object.entries(headersDistinct).flatMap(([name, values]) =>
    values!.map((value): [string, string] => [name, value]),
  );
  const isEmpty = [204, 205, 304].includes(status!);
  if (isEmpty) incoming.resume();
  return new Response(isEmpty ? null : (Readable.toWeb(incoming) as ReadableStream), { status, statusText, headers });
}

interface InnerRequest {
  method: string;
  path: string;
  headers: Record<string, string>;
  body: Buffer;
  signal: AbortSignal;
}

/** Sends requests through the whole application, middleware included, over connections that never leave the process. */
export class InnerRequests {
  private readonly server: Server;
  /** From start-up, so that no request begins with the tenant or the transaction of the one that sent it. */
  private readonly scope = new AsyncResource('halyard.inner');

  constructor({ adapter, isFastify }: Platform) {
    const instance = adapter.getInstance<RequestListener & { routing: RequestListener }>();
    this.server = createServer((request, response) => {
      if (isFastify) return instance.routing(request, response);
      // As the application that this one is mounted in would hand it over.
      const baseUrl = mountPaths.get(request.socket)!;
      instance(Object.assign(request, { baseUrl, originalUrl: baseUrl + request.url }), response);
    });
  }

  /** It comes from the same address as `outer`. */
  send(outer: HttpRequest, { body, ...options }: InnerRequest, visit: Visit): Promise<Response> {
    return new Promise<IncomingMessage>((resolve, reject) =>
      this.scope.runInAsyncScope(() => {
        const [near, far] = connectionLike(streamOf(outer).socket, visit);
        mountPaths.set(far, mountPathOf(outer));
        this.server.emit('connection', far);
        send({ ...options, createConnection: () => near }, resolve)
          .on('error', reject)
          .end(body.length > 0 ? body : undefined);
      }),
    ).then(responseOf);
  }
}
