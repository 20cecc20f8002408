import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Received {
  method: string;
  url: URL;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export interface Reply {
  status?: number;
  headers?: Record<string, string>;
  /** A string or bytes go out as they are; anything else as HAL. */
  body?: unknown;
}

export type Handler = (request: Received) => Reply | undefined | Promise<Reply | undefined>;

export interface PlainServer {
  origin: string;
  received: Received[];
}

const servers = [];
afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
});

/** A server of node:http alone, on a free local port, until the test file ends. No reply means 404. */
export async function serve(handle: Handler): Promise<PlainServer> {
  const received: Received[] = [];
  const server = createServer(async (incoming, response) => {
    const chunks = [];
    for await (const chunk of incoming) chunks.push(chunk);
    const url = new URL(incoming.url, `http://${incoming.headers.host}`);
    const request = { method: incoming.method, url, headers: incoming.headers, body: Buffer.concat(chunks) };
    received.push(request);

    const { status = 200, headers, body } = (await handle(request)) ?? problem(404, 'Not Found');
    const isRaw = body === undefined || typeof body === 'string' || Buffer.isBuffer(body);
    response.writeHead(status, { ...(!isRaw && { 'content-type': 'application/hal+json' }), ...headers });
    response.end(isRaw ? body : JSON.stringify(body));
  });
  servers.push(server);
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, received };
}

/** Answers by `'METHOD /path'`, or by `'/path'` for GET. */
export const routes =
  (table: Record<string, Reply | Handler>): Handler =>
  (request) => {
    const route = table[`${request.method === 'GET' ? '' : `${request.method} `}${request.url.pathname}`];
    return typeof route === 'function' ? route(request) : route;
  };

export const problem = (status: number, title: string, members = {}): Reply => ({
  status,
  headers: { 'content-type': 'application/problem+json' },
  body: { type: 'about:blank', title, status, ...members },
});

export const redirect = (status: number, location: string): Reply => ({ status, headers: { location } });
