import type { ServerResponse } from 'node:http';
import { headerOf, peek, setHeader, type FastifyReply, type HttpResponse, type Reply } from '../read/http.js';

const EXPOSED = 'Link, ETag, Location, Content-Location, Allow, Accept-Patch, Deprecation, Sunset';

function union(ours: string, theirs: string): string {
  const have = theirs.split(',').map((name) => name.trim().toLowerCase());
  const missing = ours.split(', ').filter((name) => !have.includes(name.toLowerCase()));
  return [theirs, ...missing].join(', ');
}

/** How a header of ours meets one that the application has set. Any other replaces it. */
const MERGES: Record<string, ((ours: string, theirs: string) => string) | undefined> = {
  'cache-control': (_ours, theirs) => theirs,
  'content-language': (_ours, theirs) => theirs,
  location: (_ours, theirs) => theirs,
  link: (ours, theirs) => `${ours}, ${theirs}`,
  vary: (ours, theirs) => (theirs === '*' ? theirs : union(ours, theirs)),
  'access-control-expose-headers': union,
};

function merged(response: HttpResponse, name: string, ours: string): string {
  const merge = MERGES[name];
  const theirs = merge && headerOf(response, name);
  return merge && theirs ? merge(ours, theirs) : ours;
}

export function mergeHeader(response: HttpResponse, name: string, ours: string): void {
  setHeader(response, name, merged(response, name, ours));
}

export function send(response: HttpResponse, reply: Reply): unknown {
  const { status, headers } = reply;
  const fastify = peek(response, 'raw') && (response as FastifyReply);
  const express = response as ServerResponse;
  // Looked up once, as is what the application has set: that costs less than asking for each header.
  const set = fastify ? peek(fastify, 'header') : peek(express, 'setHeader');
  const theirs = fastify ? Object.keys(fastify.getHeaders()) : peek(express, 'getHeaderNames').call(express);
  for (const name in headers)
    set.call(response, name, theirs.includes(name) ? merged(response, name, headers[name]) : headers[name]);
  if (theirs.includes('access-control-allow-origin')) mergeHeader(response, 'access-control-expose-headers', EXPOSED);
  if (peek(response, 'statusCode') !== status) response.statusCode = status;
  const body = reply.takeBody();
  if (fastify) return fastify.send(body);
  if (body) set.call(response, 'content-length', `${body.length}`);
  return Reflect.apply(peek(express, 'end'), express, [body]);
}
