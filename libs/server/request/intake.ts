import { BadRequestException } from '@nestjs/common';
import { parse as parseContentType } from 'content-type';
import { MEDIA_TYPES, then, type MaybePromise } from '../../wire/index.js';
import { mediaTypeFor } from '../exchange/negotiate.js';
import type { Api, Route } from '../model/model.js';
import { takerOf } from '../model/route-table.js';
import { hasBody, pathnameOf, streamOf, type HttpRequest } from '../nest/http.js';
import { UNREAD_TYPE } from '../nest/platform.js';
import { convertBody } from './convert.js';
import { readForm } from './form.js';
import { flattenJsonApi } from './json-api-body.js';
import { isUnread, readText } from './read-text.js';
import { isXml, readXml } from './xml.js';

// The adapters parse a body before Nest sees the request, by its `Content-Type`. So Halyard shows them another one
// for that moment: plain JSON for its relatives, which keeps the application's parser and limits in force, or a
// type that nothing parses, for a body that Halyard reads itself, ignores, or refuses after the guards.

interface Disguise {
  route: Route | undefined;
  header: string | undefined;
}

const disguises = new WeakMap<object, Disguise>();

export function contentTypeOf({ headers }: HttpRequest): {
  type: string;
  parameters: Record<string, string | undefined>;
} {
  const { type, parameters } = parseContentType(headers['content-type'] ?? '');
  return { type: type.toLowerCase(), parameters };
}

export const isJson = (type: string): boolean => /[/+]json$/.test(type);

/** A handler that takes the request itself, and declares no body, may read anything. */
export const readsByItself = ({ body, parameters }: Route): boolean =>
  !body && parameters.some(({ kind }) => kind === 'request' || kind === 'custom');

export const accepts = ({ mediaTypes }: { mediaTypes: string[] }, type: string): boolean =>
  mediaTypes.some(
    (accepted) => accepted === type || (accepted.endsWith('/*') && type.startsWith(accepted.slice(0, -1))),
  );

function typeToShow(api: Api, route: Route, request: HttpRequest): string | undefined {
  const { type, parameters } = contentTypeOf(request);
  if (!hasBody(request)) return UNREAD_TYPE;
  if (readsByItself(route))
    return isJson(type) && api.application.platform.refusesType(type) ? MEDIA_TYPES.json : undefined;
  if (!route.body || !accepts(route.body, type)) return UNREAD_TYPE;
  if (isJson(type)) return /^utf-8$/i.test(parameters.charset ?? 'utf-8') ? MEDIA_TYPES.json : UNREAD_TYPE;
  return type === MEDIA_TYPES.form || isXml(type) || api.application.platform.refusesType(type)
    ? UNREAD_TYPE
    : undefined;
}

export function beforeParsing(api: Api, request: HttpRequest): undefined {
  const header = request.headers['content-type'];
  const { method } = request;
  const isOrdinary = hasBody(request) ? header === MEDIA_TYPES.json && method !== 'DELETE' : header === undefined;
  if (isOrdinary || method === 'GET' || method === 'HEAD') return;

  const matches = api.table.allAt(pathnameOf(request));
  const taker = takerOf(matches, method);
  // With no taker the answer is 405 or OPTIONS, whatever the body holds.
  const route = (taker ?? matches[0])?.route;
  if (!route || mediaTypeFor(api, request, route.resource.untouched) === undefined) return;
  const shown = taker ? typeToShow(api, route, request) : UNREAD_TYPE;
  if (!shown) return;
  disguises.set(streamOf(request), { route: taker && route, header });
  request.headers['content-type'] = shown;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new BadRequestException(`The body is not valid JSON: ${(error as Error).message}`);
  }
}

/** Reads a body that no parser has read. Text of a type that Halyard has no parser for is handed on as text. */
export async function readBody(
  { settings: { limits } }: Api,
  { body }: Route,
  request: HttpRequest,
): Promise<undefined> {
  const { type, parameters } = contentTypeOf(request);
  const text = await readText(request, parameters.charset, limits.bodyBytes);
  if (isJson(type)) request.body = parseJson(text);
  else if (isXml(type)) request.body = convertBody(readXml(text, limits.depth), body!);
  else
    request.body =
      type === MEDIA_TYPES.form ? convertBody(readForm(text, limits.depth, parameters.charset), body!) : text;
}

/** Runs before the guards, which must see the same body as the handler. */
export function afterParsing(api: Api, request: HttpRequest): MaybePromise<undefined> {
  const disguise = disguises.get(streamOf(request));
  if (!disguise) return;
  const { route, header } = disguise;
  if (header === undefined) delete request.headers['content-type'];
  else request.headers['content-type'] = header;

  const { type, parameters } = contentTypeOf(request);
  const isStructured = isJson(type) || isXml(type) || type === MEDIA_TYPES.form;
  if (!route?.body || !isStructured || !accepts(route.body, type) || !hasBody(request)) return;
  const read = isUnread(request) ? readBody(api, route, request) : undefined;
  return type === MEDIA_TYPES.jsonApi ? then(read, () => flattenJsonApi(api, route, request, parameters)) : read;
}
