import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import type { Route } from '../model/model.js';

export interface ContentType {
  type: string;
  parameters: Record<string, string | undefined>;
}

/** How far a body has come on its way to the guards. Plain JSON that the application's parser reads has none. */
export interface Intake extends ContentType {
  /** The headers about the body as they were sent. The parsers may be shown others. */
  sent: IncomingHttpHeaders;
  /** Where the bytes are. A Fastify hook may have put another stream in the request's place. */
  stream: Readable;
  /** That stream is a plugin's, which undoes `Content-Encoding`. */
  isInflated?: boolean;
  /** Undefined while the headers give no length and no byte has come. */
  isEmpty: boolean | undefined;
  /** The route for which the body has been read and converted. */
  route?: Route;
  /** What a format can check of the body only once the path's parameters are known. */
  checkWhenRouted?: () => void;
  /** What it can check only against the resource that the request acts on, if there is one. */
  checkAgainst?: (self: Route | undefined, resource: object | undefined) => Promise<void>;
  /** The parsed body, where a format has made another of it. */
  document?: unknown;
  /** The inflated bytes in their own charset, where the parser was given them as UTF-8. */
  rawBody?: Buffer;
  /** Only on Fastify: the `@Hal` route that the router has chosen. */
  chosen?: Route;
  /** Only on Express. */
  unrouted?: Unrouted;
}

/** Express routes a request after its middleware, which may change the URL. So each step keeps a way back. */
export interface Unrouted {
  /** It has been bound for a route that reads it since before any parser passed it by. */
  isInTime: boolean;
  /** Set while the body is shown as plain JSON. It has the bytes as sent if the stream holds others. */
  shownAsJson?: { replaced: Buffer | undefined };
  /** Whether the body is still as Halyard made it. Undefined where it is what a parser made. */
  isAsMade?: () => boolean;
  /** Set once Halyard has read the body or tried to: what the request would hold otherwise. */
  without?: { body: unknown; rawBody: Buffer | undefined; error?: unknown };
  /** Why the body cannot be read for its route. It waits for the router to confirm that route. */
  error?: unknown;
  /** A parser's complaint about a body that the route has no use for. It counts if the route changes. */
  parserError?: unknown;
}
