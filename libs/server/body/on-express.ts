import { isRecord, MEDIA_TYPES, then } from '../../wire/index.js';
import { begunExchangeOf, exchangeOf, type Exchange } from '../exchange/exchange.js';
import type { Api, Route, TableEntry } from '../model/model.js';
import type { ExpressLayers, Layer, Next, Run } from '../nest/patch/express-layers.js';
import { hasBody, isRead, override, streamOf, type HttpRequest, type HttpResponse } from '../nest/read/http.js';
import { routedPathOf } from '../nest/read/request-url.js';
import { forgetReading, prepare } from './before-routing.js';
import { ifOurs, intakeOf, isOrdinary, show } from './intake.js';
import { hasNoUseFor, isTouched, type Pending } from './pending.js';
import { isUnread } from './stream.js';

function begin(api: Api, request: HttpRequest, response: HttpResponse): Pending {
  const exchange = exchangeOf(api, request, response);
  intakeOf(exchange).unrouted = { isInTime: false };
  return exchange as Pending;
}

function pendingOf(request: HttpRequest): Pending | undefined {
  const exchange = begunExchangeOf(request);
  return exchange?.intake?.unrouted && (exchange as Pending);
}

/** Plain JSON needs a look only if no parser has taken it. */
function needsLook(request: HttpRequest, { isPastParsers }: Layer): boolean {
  return !isOrdinary(request) || (isPastParsers && hasBody(request) === true && isUnread(streamOf(request)));
}

/** A middleware may correct the `Content-Type` for the parsers behind it. */
function followType(exchange: Pending): void {
  const { sent, unrouted, isEmpty } = exchange.intake;
  if (isTouched(unrouted) || exchange.request.headers['content-type'] === sent['content-type']) return;
  (exchange as Exchange).intake = undefined;
  Object.assign(intakeOf(exchange), { unrouted, isEmpty });
}

/** Runs a middleware, and takes note if it has parsed the body. */
function runMiddleware(exchange: Pending, route: Route | undefined, layer: Layer, run: Run, next: Next): void {
  const { request, response, intake } = exchange;
  const { unrouted, stream } = intake;
  const { body, rawBody } = request;
  if (!isUnread(stream)) return run(request, response, next);

  const done: Next = (error) => {
    const hasParsed = !isUnread(stream) && request.body !== body;
    if (layer.isNests && unrouted.without && (hasParsed || error)) {
      // Nest's parser has its own limits and charsets for forms. What it makes of one is for routes without `@Hal`.
      unrouted.without = { body: hasParsed ? request.body : undefined, rawBody: request.rawBody, error };
      if (unrouted.isAsMade) override(request, { body, rawBody });
      return next();
    }
    if (hasParsed) forgetReading(intake);
    const isFromVerify = isRecord(error) && error.type === 'entity.verify.failed';
    if (!error || !layer.parser || isFromVerify || !hasNoUseFor(route, intake)) return next(error);
    unrouted.parserError = error;
    next();
  };

  run(request, response, (error) => {
    if (error || layer.parser !== 'json' || !unrouted.shownAsJson || !isUnread(stream)) return done(error);
    // A JSON parser that passes plain JSON by may be one for the type that was sent.
    show(request, { 'content-type': intake.type });
    run(request, response, (second) => (show(request, { 'content-type': MEDIA_TYPES.json }), done(second)));
  });
}

/** The router has chosen, and the guards are next. */
function enterRoute({ request, intake }: Pending, route: Route | undefined): void {
  if (intake.unrouted.error) throw intake.unrouted.error as Error;
  if (intake.unrouted.shownAsJson) show(request, intake.sent);
  // The JSON parser makes `{}` of no bytes.
  if (route && intake.isEmpty && isRecord(request.body) && Object.keys(request.body).length === 0)
    request.body = undefined;
}

/** Before each layer, makes the body ready for the route that the request is now bound for. */
function watched(api: Api, layers: ExpressLayers, layer: Layer, run: Run): Run {
  return (request, response, next) => {
    const begun = pendingOf(request);
    if (!begun && (isRead(request) || !needsLook(request, layer))) return run(request, response, next);

    const takerAt = (path: string): TableEntry[] => api.table.registeredAt(path, request.method, request.hostname);
    // A route for another host passes the request on, as a middleware does.
    const chosen = layer.routePath === undefined ? undefined : takerAt(layer.routePath).at(0);
    const taker = chosen ?? layers.pathsAt(routedPathOf(request)).flatMap(takerAt).at(0);
    const route = ifOurs(api, request, taker?.route);
    if (!route && !(begun && isTouched(begun.intake.unrouted))) return run(request, response, next);

    const exchange = begun ?? begin(api, request, response);
    followType(exchange);
    function goOn(): void {
      if (!chosen) return runMiddleware(exchange, route, layer, run, next);
      enterRoute(exchange, route);
      run(request, response, next);
    }
    try {
      void then(prepare(exchange, route, layer), goOn)?.catch(next);
    } catch (error) {
      next(error);
    }
  };
}

export function watchOnExpress(api: Api, layers: ExpressLayers): void {
  layers.surround((layer, run) => watched(api, layers, layer, run));
}
