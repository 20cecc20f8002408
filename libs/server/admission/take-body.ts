import { UnsupportedMediaTypeException } from '@nestjs/common';
import { MEDIA_TYPES, type MaybePromise } from '../../wire/index.js';
import { contentTypeOf, isAmong, isJson } from '../body/content-type.js';
import { holdTypeToFormats, intakeOf, isForGuards, readBody, readsByItself } from '../body/intake.js';
import { takeMultipart } from '../body/multipart.js';
import { notReadInTime } from '../body/pending.js';
import { isUnread } from '../body/stream.js';
import type { RouteExchange } from '../exchange/exchange.js';
import type { Body } from '../model/model.js';
import { hasBody, isRead, peek, setHeader, streamOf } from '../nest/read/http.js';

const isEmpty = ({ intake, request }: RouteExchange): boolean => intake?.isEmpty ?? hasBody(request) === false;

const typeOf = ({ intake, request }: RouteExchange): string => (intake ?? contentTypeOf(request)).type;

const isParsed = (body: unknown): boolean => body !== undefined && !Buffer.isBuffer(body);

/** Whether the guards have seen the body as this very route's handler would get it. */
function wasReadInTime({ intake, request, route }: RouteExchange, type: string): boolean {
  if (intake?.route) return intake.route === route;
  return type === MEDIA_TYPES.json && !intake && (isParsed(peek(request, 'body')) || !isUnread(streamOf(request)));
}

export function checkMediaType(exchange: RouteExchange): void {
  const { route, request, response } = exchange;
  holdTypeToFormats(exchange);
  if (isRead(request) || isEmpty(exchange) || readsByItself(route)) return;
  const type = typeOf(exchange);
  if (route.body && isAmong(type, route.body.mediaTypes)) {
    if (isForGuards(type, route.body) && !wasReadInTime(exchange, type)) throw notReadInTime(type);
    return exchange.intake?.checkWhenRouted?.();
  }
  if (!route.body && (route.method === 'DELETE' || isJson(type))) return;
  const accepted = (route.body?.mediaTypes ?? [MEDIA_TYPES.json]).join(', ');
  setHeader(response, 'accept', accepted);
  if (route.method === 'PATCH') setHeader(response, 'accept-patch', accepted);
  throw new UnsupportedMediaTypeException(
    `The body ${type ? `is ${type}` : 'has no Content-Type'}. Send ${route.body ? `one of: ${accepted}` : 'none'}.`,
  );
}

function requireBody(exchange: RouteExchange): void {
  if (peek(exchange.request, 'body') === undefined)
    throw exchange.mistake('something has read its body and left no request.body.', 'Have it set one, or not read.');
}

/** Reads what is read only after the policies: multipart, and bytes. */
export function takeBody(exchange: RouteExchange, body: Body): MaybePromise<void> {
  if (isRead(exchange.request) || isEmpty(exchange)) return;
  const type = typeOf(exchange);
  if (type === MEDIA_TYPES.multipart) return takeMultipart(exchange, body, intakeOf(exchange).stream);
  // A handler with no `@Body()` reads the stream itself.
  if (body.inputs.length === 0) return;
  if (isForGuards(type, body) || !isUnread(intakeOf(exchange).stream)) return requireBody(exchange);
  return readBody(exchange, intakeOf(exchange), body).then((value) => {
    exchange.request.body = value;
    requireBody(exchange);
  });
}
