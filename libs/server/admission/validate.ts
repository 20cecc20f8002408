import { UnsupportedMediaTypeException } from '@nestjs/common';
import { MEDIA_TYPES, memoized, type JsonSchema, type Violation } from '../../wire/index.js';
import { contentTypeOf, isAmong, isJson } from '../body/content-type.js';
import { fileViolations } from '../body/files.js';
import { readsByItself } from '../body/intake.js';
import { takeMultipart } from '../body/multipart.js';
import { readBody } from '../body/read-body.js';
import { isUnread } from '../body/read-text.js';
import type { RouteExchange } from '../exchange/exchange.js';
import { errorsWanted, invalid } from '../exchange/problem.js';
import { validatorOf } from '../exchange/schema-validation.js';
import type { Body } from '../model/model.js';
import { hasBody, isRead, override, setHeader } from '../nest/read/http.js';
import { narrowingViolations } from './narrow.js';
import { validateUnpiped } from './unpiped.js';

export function checkMediaType({ route, request, response }: RouteExchange): void {
  if (isRead(request) || !hasBody(request) || readsByItself(route)) return;
  const { type } = contentTypeOf(request);
  if (route.body ? isAmong(type, route.body.mediaTypes) : route.method === 'DELETE' || isJson(type)) return;
  const accepted = (route.body?.mediaTypes ?? [MEDIA_TYPES.json]).join(', ');
  setHeader(response, 'accept', accepted);
  if (route.method === 'PATCH') setHeader(response, 'accept-patch', accepted);
  throw new UnsupportedMediaTypeException(
    `The body ${type ? `is ${type}` : 'has no Content-Type'}. Send ${route.body ? `one of: ${accepted}` : 'none'}.`,
  );
}

/** Reads what is read only after the policies: files, and any other type that guards have no use for. */
export async function takeBody(exchange: RouteExchange, body: Body): Promise<void> {
  const { api, request } = exchange;
  if (hasBody(request)) {
    if (contentTypeOf(request).type === MEDIA_TYPES.multipart) await takeMultipart(exchange, body);
    // A handler with no `@Body()` reads the stream itself.
    else if (body.inputs.length > 0 && isUnread(request)) await readBody(request, body, api.settings.limits);
  }
}

const statedValidator = memoized((schema: JsonSchema) => validatorOf(schema));

function statedViolations({ stated }: Body, value: unknown, wanted: number): Violation[] {
  if (!stated || Buffer.isBuffer(value)) return [];
  return statedValidator(stated)(value ?? (stated.type === 'object' ? {} : null), wanted);
}

/** Everything that Halyard itself checks of a body, with all its errors in one answer. */
export async function validateBody(
  exchange: RouteExchange,
  body: Body,
  narrowing: JsonSchema | undefined,
): Promise<void> {
  const { request } = exchange;
  const unpiped = await validateUnpiped(exchange, 'body');
  const declared = [
    ...unpiped.violations,
    ...statedViolations(body, request.body, errorsWanted(exchange)),
    ...fileViolations(request, body.files),
  ];
  const refused = new Set(declared.map(({ pointer }) => pointer));
  const narrowed = narrowing ? await narrowingViolations(narrowing, exchange) : [];
  const found = [...declared, ...narrowed.filter(({ pointer }) => !refused.has(pointer))];
  if (found.length > 0) throw invalid(exchange, 'body', found);
  unpiped.accept();
}

export async function validateQuery(exchange: RouteExchange): Promise<void> {
  const { request } = exchange;
  // Express parses the query anew for each reader.
  const { query } = override(request, { query: request.query });
  Reflect.deleteProperty(query, '__proto__');
  const { violations, accept } = await validateUnpiped(exchange, 'query');
  if (violations.length > 0) throw invalid(exchange, 'query', violations);
  accept();
}
