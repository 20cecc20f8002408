import type { Readable } from 'node:stream';
import { MEDIA_TYPES } from '../../wire/index.js';
import { begunExchangeOf, exchangeOf, type Exchange } from '../exchange/exchange.js';
import type { Intake } from '../exchange/intake.js';
import { routesAt } from '../exchange/routes-at.js';
import type { Api, Route } from '../model/model.js';
import { takerOf } from '../model/routes/route-table.js';
import { forgetMediaType, UNREAD_TYPE, type FastifyParsing } from '../nest/patch/fastify-parsing.js';
import { streamOf, type HttpRequest, type HttpResponse } from '../nest/read/http.js';
import { isJson, isUtf8 } from './content-type.js';
import {
  accepts,
  asUtf8,
  ifOurs,
  intakeOf,
  isForGuards,
  isOrdinary,
  learnIfEmpty,
  readBody,
  readsByItself,
  setBody,
  show,
  showBytes,
} from './intake.js';
import { readQueryOf } from './query.js';
import { fromBytes, fromParsed, limitOf } from './read-body.js';
import { isUnread, readBytes, streamWith } from './stream.js';

// Fastify routes a request before anything else sees it, so each step here knows the route.

function routeOf(api: Api, request: HttpRequest): Route | undefined {
  const { url = '', method } = request.routeOptions ?? {};
  const entries = api.table.registeredAt(url, typeof method === 'string' ? method : request.method, request.hostname);
  // Routes that differ only by a constraint cannot be told apart, so their bodies are left alone.
  return entries.length === 1 ? ifOurs(api, request, entries[0].route) : undefined;
}

/** Whether the answer will be 405 or Halyard's OPTIONS, whatever the body holds. */
function hasWrongMethod(api: Api, request: HttpRequest): boolean {
  if (request.routeOptions?.url !== undefined && request.method !== 'OPTIONS') return false;
  const matches = routesAt(api, request);
  return !takerOf(matches, request.method) && ifOurs(api, request, matches[0]?.route) !== undefined;
}

function showType(request: HttpRequest, type: string | undefined): void {
  show(request, { 'content-type': type });
  forgetMediaType(request);
}

function begin(api: Api, parsing: FastifyParsing, request: HttpRequest, response: HttpResponse): void {
  const route = routeOf(api, request);
  if (!route && !hasWrongMethod(api, request)) return;
  const intake = intakeOf(exchangeOf(api, request, response));
  const { type } = intake;
  intake.chosen = route;
  if (!route || !isJson(type)) return;
  const hasParser = parsing.hasParserNamed(type);
  if (accepts(route, intake) || (readsByItself(route) && !hasParser))
    showType(request, hasParser ? type : MEDIA_TYPES.json);
}

/** Fastify would refuse a type without a parser before the guards, and its parsers for forms and text lose too much. */
function goesToParser(parsing: FastifyParsing, intake: Intake): boolean {
  const { chosen: route, type, sent } = intake;
  if (!route || intake.isEmpty) return false;
  if (readsByItself(route)) return true;
  if (!accepts(route, intake)) return false;
  if (type === MEDIA_TYPES.multipart) return parsing.hasParserNamed(type);
  return isJson(type) || parsing.hasOwnParser(sent['content-type'] ?? '');
}

/** Gives the stream that the parser is to read. */
async function prepare(parsing: FastifyParsing, exchange: Exchange, intake: Intake): Promise<Readable> {
  const { api, request } = exchange;
  const { chosen: route, type, stream } = intake;
  if (route && (isJson(type) || !readsByItself(route))) await learnIfEmpty(exchange, intake);
  if (!goesToParser(parsing, intake)) {
    showType(request, UNREAD_TYPE);
    return stream;
  }
  const encoding = intake.sent['content-encoding'];
  const recodes = isJson(type) && !isUtf8(intake);
  const inflates = encoding !== undefined && !parsing.inflates;
  if (!route?.body || !isForGuards(type, route.body) || !(recodes || inflates)) return stream;

  intake.rawBody = await readBytes(stream, encoding, limitOf(type, route.body, api.settings.limits));
  const bytes = recodes ? asUtf8(intake.rawBody, intake) : intake.rawBody;
  showBytes(request, bytes);
  return (intake.stream = streamWith(bytes));
}

async function finish(parsing: FastifyParsing, exchange: Exchange, intake: Intake): Promise<void> {
  const { api, request } = exchange;
  const { chosen: route, type, sent } = intake;
  if (request.headers['content-type'] === UNREAD_TYPE) showType(request, sent['content-type']);
  if (!route || !accepts(route, intake) || !isForGuards(type, route.body)) return;
  const { body } = request;
  const { limits } = api.settings;
  let value: unknown;
  if (isUnread(intake.stream)) value = await readBody(exchange, intake, route.body);
  else if (Buffer.isBuffer(body) && type !== MEDIA_TYPES.json && parsing.hasParserNamed(type))
    value = fromBytes(intake.rawBody ?? body, intake, route.body, limits);
  else value = fromParsed(body, intake, route.body, limits);
  setBody(exchange, intake, route, value);
}

export function watchOnFastify(api: Api, parsing: FastifyParsing): void {
  parsing.surround({
    first(request, response) {
      readQueryOf(api, request, () => routeOf(api, request));
      if (!isOrdinary(request)) begin(api, parsing, request, response);
    },
    beforeParser(request, stream) {
      const exchange = begunExchangeOf(request);
      if (!exchange?.intake) return undefined;
      // A hook or middleware may have corrected the type.
      if (!isJson(exchange.intake.type) && request.headers['content-type'] !== exchange.intake.sent['content-type']) {
        exchange.intake = undefined;
        begin(api, parsing, request, exchange.response);
      }
      if (!exchange.intake) return undefined;
      exchange.intake.stream = stream;
      return prepare(parsing, exchange, exchange.intake);
    },
    inPlaceOfParser(request, stream) {
      const intake = begunExchangeOf(request)?.intake;
      if (!intake) return;
      intake.isInflated = parsing.inflates && stream !== streamOf(request);
      intake.stream = stream;
    },
    afterParser(request) {
      const exchange = begunExchangeOf(request);
      return exchange?.intake && finish(parsing, exchange, exchange.intake);
    },
    beforeGuards(request) {
      const intake = begunExchangeOf(request)?.intake;
      if (!intake) return;
      show(request, intake.sent);
      forgetMediaType(request);
    },
  });
}
