import type { IncomingHttpHeaders } from 'node:http';
import { MEDIA_TYPES } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Intake } from '../exchange/intake.js';
import { mediaTypeFor } from '../exchange/negotiate.js';
import { bodyReaderOf, formatsOf } from '../formats/registry.js';
import type { Api, Body, Route } from '../model/model.js';
import { hasBody, isRead, peek, streamOf, type HttpRequest } from '../nest/read/http.js';
import { contentTypeOf, isAmong, isStructured } from './content-type.js';
import { fromBytes, limitOf, staysBytes } from './read-body.js';
import { textOf } from './read-text.js';
import { hasBytes, isUnread, readBytes } from './stream.js';

// What the two platforms share of a body's way to the guards. JSON of any name, charset or encoding goes through the
// application's JSON parser, which is shown it as plain JSON. Other types go through a parser that the application has
// added for them, and else are read by Halyard. Either way they are converted before the next middleware runs.

const PLAIN_JSON = /^application\/json(; ?charset=(utf|UTF)-8)?$/;
const ABOUT_THE_BODY = ['content-type', 'content-encoding', 'content-length', 'transfer-encoding'];

export type BodyRoute = Route & { body: Body };

/** Most requests are a read, plain JSON or empty, and need no look at the routes. */
export function isOrdinary(request: HttpRequest): boolean {
  if (isRead(request)) return true;
  const headers = peek(request, 'headers');
  const type = headers['content-type'];
  if (type === undefined) return hasBody(request) === false;
  return (
    PLAIN_JSON.test(type) &&
    !headers['content-encoding'] &&
    peek(request, 'method') !== 'DELETE' &&
    hasBody(request) === true
  );
}

/** The request's intake, begun if need be. */
export function intakeOf(exchange: Exchange): Intake {
  if (exchange.intake) return exchange.intake;
  const { request } = exchange;
  const has = hasBody(request);
  return (exchange.intake = {
    ...contentTypeOf(request),
    sent: Object.fromEntries(ABOUT_THE_BODY.map((name) => [name, request.headers[name]])),
    stream: streamOf(request),
    isEmpty: has === undefined ? undefined : !has,
  });
}

/** Undefined for a route without `@Hal`, and for a client that gets what it got before. */
export const ifOurs = (api: Api, request: HttpRequest, route: Route | undefined): Route | undefined =>
  route && mediaTypeFor(api, request, route.resource.untouched) ? route : undefined;

/** A handler that takes the request itself, and declares no body, may read anything. */
export const readsByItself = ({ body, parameters }: Route): boolean =>
  !body && parameters.some(({ kind }) => kind === 'request' || kind === 'custom');

export const accepts = (route: Route, { type, isEmpty }: Intake): route is BodyRoute =>
  !isEmpty && route.body !== undefined && isAmong(type, route.body.mediaTypes);

/** Throws where a format's own rules forbid the request's `Content-Type`. */
export function holdTypeToFormats({ api, intake, request }: Exchange): void {
  for (const format of formatsOf(api)) format.checkContentType?.(intake ?? contentTypeOf(request));
}

/** Files and bytes wait for the policies, and a handler with no `@Body()` reads text itself. */
export function isForGuards(type: string, body: Body): boolean {
  return isStructured(type) || (type !== MEDIA_TYPES.multipart && body.inputs.length > 0 && !staysBytes(type, body));
}

/** Node discards the rest of a body only if nobody has begun to read it. The connection would wait for us. */
export function drainAfterReply({ response }: Exchange, { stream }: Intake): void {
  (response.raw ?? response).once('close', () => stream.resume());
}

/** Waits for the first byte of a body whose headers give no length. */
export async function learnIfEmpty(exchange: Exchange, intake: Intake): Promise<void> {
  if (intake.isEmpty !== undefined) return;
  const { stream } = intake;
  drainAfterReply(exchange, intake);
  intake.isEmpty = isUnread(stream) ? !(await hasBytes(stream)) : !stream.readableDidRead;
}

/** Sets headers for the parsers to see. `undefined` takes one away. */
export function show(request: HttpRequest, shown: IncomingHttpHeaders): void {
  const { headers } = streamOf(request);
  for (const [name, value] of Object.entries(shown)) {
    if (value === undefined) delete headers[name];
    else headers[name] = value;
  }
}

/** Shows headers that fit these bytes, which stand in for those that were sent. */
export function showBytes(request: HttpRequest, { length }: Buffer): void {
  show(request, { 'content-length': String(length), 'content-encoding': undefined, 'transfer-encoding': undefined });
}

export const asUtf8 = (bytes: Buffer, { parameters }: Intake): Buffer => Buffer.from(textOf(bytes, parameters.charset));

/** Reads a body that no parser has read. */
export async function readBody({ api, request }: Exchange, intake: Intake, body: Body): Promise<unknown> {
  const encoding = intake.isInflated ? undefined : intake.sent['content-encoding'];
  const { limits } = api.settings;
  request.rawBody = intake.rawBody ?? (await readBytes(intake.stream, encoding, limitOf(intake.type, body, limits)));
  return fromBytes(request.rawBody, intake, body, limits);
}

/** Makes this the body that the application sees from here on, and that admission lets through to this route alone. */
export function setBody(exchange: Exchange, intake: Intake, route: Route, value: unknown): void {
  const { request } = exchange;
  request.body = value;
  if (intake.rawBody) request.rawBody = intake.rawBody;
  bodyReaderOf(intake.type)?.(exchange, route, intake);
  intake.route = route;
}
