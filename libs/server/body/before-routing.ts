import { isDeepStrictEqual } from 'node:util';
import { then, type MaybePromise } from '../../wire/index.js';
import type { Route } from '../model/model.js';
import type { Layer } from '../nest/patch/express-layers.js';
import { override, type HttpRequest } from '../nest/read/http.js';
import { isJson, isXml } from './content-type.js';
import { accepts, isForGuards, learnIfEmpty, readsByItself, setBody, show, type BodyRoute } from './intake.js';
import { hasNoUseFor, isOtherJson, notReadInTime, peekAt, type Pending } from './pending.js';
import { fromBytes, fromParsed, limitOf } from './read-body.js';
import { showAsJson, showAsSent } from './shown-as-json.js';
import { isUnread, looksFinished } from './stream.js';

// On Express a body is made ready for the route that the URL leads to at that moment. If a middleware then sends the
// request elsewhere, that is undone. Where it cannot be, the request is refused.

async function read(exchange: Pending, route: BodyRoute): Promise<void> {
  const { api, request, intake } = exchange;
  const { limits } = api.settings;
  const { body: parsed, rawBody } = request;
  intake.unrouted.without = { body: parsed, rawBody };
  const peeked = isUnread(intake.stream) ? await peekAt(exchange, limitOf(intake.type, route.body, limits)) : undefined;
  const make = (): unknown =>
    peeked
      ? fromBytes(intake.rawBody ?? peeked.bytes, intake, route.body, limits)
      : fromParsed(parsed, intake, route.body, limits);

  const made = make();
  if (peeked) request.rawBody = peeked.bytes;
  setBody(exchange, intake, route, made);
  if (request.body === parsed) return;
  // A format that gives the body another shape does so for one route, and for good.
  const isReshaped = request.body !== made;
  intake.unrouted.isAsMade = (): boolean => !isReshaped && isDeepStrictEqual(request.body, make());
}

export function forgetReading(intake: Pending['intake']): void {
  const { unrouted } = intake;
  intake.route = unrouted.without = unrouted.isAsMade = unrouted.error = undefined;
}

function undoReading({ request, intake }: Pending): void {
  const { unrouted } = intake;
  const { body, rawBody, error } = unrouted.without!;
  if (unrouted.isAsMade) {
    // What a middleware has done to the body, such as to clean it, must not be lost.
    if (!unrouted.isAsMade()) throw notReadInTime(intake.type);
    override(request, { body, rawBody });
  }
  unrouted.parserError ??= error;
  forgetReading(intake);
}

/** body-parser gives a request a `body` member even when it passes the request by. A serverless adapter puts bytes there. */
const hasMetParser = (request: HttpRequest, layer: Layer): boolean =>
  Buffer.isBuffer(request.body) ? layer.followsParser : 'body' in request;

/**
 * JSON is left to the application's parsers until they are past. The rest is read once the application has begun to
 * parse, so that middleware which sees JSON sees it too. Its bytes stay in the stream for a parser that comes later.
 */
function advance(exchange: Pending, route: BodyRoute, layer: Layer): MaybePromise<void> {
  const { request, intake } = exchange;
  const { type, unrouted, stream } = intake;
  const isParsing = hasMetParser(request, layer);
  unrouted.isInTime ||= !isParsing;
  if (!isUnread(stream)) return read(exchange, route);
  // A parser or a check that the application has for JSON has passed it by. It stays unread, and admission refuses it.
  if (!unrouted.isInTime && (isOtherJson(intake) || isXml(type))) return;
  if (!isJson(type)) return isParsing || layer.isNests || layer.isPastParsers ? read(exchange, route) : undefined;
  if (layer.followsParser && looksFinished(stream)) return;
  return then(unrouted.shownAsJson ? undefined : showAsJson(exchange), () =>
    layer.isPastParsers ? read(exchange, route) : undefined,
  );
}

function readFor(exchange: Pending, reader: BodyRoute, layer: Layer): MaybePromise<void> {
  const { request, intake } = exchange;
  return advance(exchange, reader, layer)?.catch((error: unknown) => {
    intake.unrouted.without ??= { body: request.body, rawBody: request.rawBody };
    [intake.route, intake.unrouted.error] = [reader, error];
  });
}

function bringUpToDate(exchange: Pending, route: Route | undefined, layer: Layer): MaybePromise<void> {
  const { request, intake } = exchange;
  const { unrouted } = intake;
  // The wait has ended an empty stream, and a parser that expects chunks would wait for that end or fail on it.
  if (intake.isEmpty) show(request, { 'transfer-encoding': undefined });
  const reader = route && accepts(route, intake) && isForGuards(intake.type, route.body) ? route : undefined;

  if (unrouted.without && intake.route !== reader) undoReading(exchange);
  return then(unrouted.shownAsJson && !reader ? showAsSent(exchange, route) : undefined, () => {
    if (unrouted.parserError && !hasNoUseFor(route, intake)) throw unrouted.parserError as Error;
    unrouted.isInTime &&= reader !== undefined;
    return reader && !unrouted.without ? readFor(exchange, reader, layer) : undefined;
  });
}

/**
 * Brings the body up to date with the route, before a middleware or the route itself runs. It waits only for bytes: a
 * serverless adapter marks the request as finished a moment after handing it over, and parsers then pass it by.
 */
export function prepare(exchange: Pending, route: Route | undefined, layer: Layer): MaybePromise<void> {
  const { intake } = exchange;
  // To wait for a first byte ends an empty stream, whose end a middleware may still want to hear.
  const mustKnow = route && !readsByItself(route) && (layer.parser ?? layer.routePath) !== undefined;
  const learnt = mustKnow && intake.isEmpty === undefined ? learnIfEmpty(exchange, intake) : undefined;
  return then(learnt, () => bringUpToDate(exchange, route, layer));
}
