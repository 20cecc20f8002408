import { UnsupportedMediaTypeException } from '@nestjs/common';
import { memoized } from '../../schema/index.js';
import { MEDIA_TYPES, type JsonSchema } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { invalid } from '../exchange/problem.js';
import { validatorOf } from '../exchange/schema-validation.js';
import type { Body } from '../model/inputs/body.js';
import { hasBody, override, setHeader } from '../nest/http.js';
import { isRead } from '../render/document-reply.js';
import { structuralFault } from './body-limits.js';
import { validateUnpiped } from './fallback.js';
import { accepts, contentTypeOf, isJson, readBody, readsByItself } from './intake.js';
import { fileViolations, takeMultipart } from './multipart.js';
import { narrowingViolations, tryPipes } from './narrow.js';
import { isUnread } from './read-text.js';
import { dropEnvelope } from './sent-back.js';

export function checkMediaType({ route, request, response }: Exchange): void {
  if (isRead(request) || !hasBody(request) || readsByItself(route)) return;
  const { type } = contentTypeOf(request);
  if (route.body ? accepts(route.body, type) : route.method === 'DELETE' || isJson(type)) return;
  const accepted = (route.body?.mediaTypes ?? [MEDIA_TYPES.json]).join(', ');
  setHeader(response, 'accept', accepted);
  if (route.method === 'PATCH') setHeader(response, 'accept-patch', accepted);
  throw new UnsupportedMediaTypeException(
    `The body ${type ? `is ${type}` : 'has no Content-Type'}. Send ${route.body ? `one of: ${accepted}` : 'none'}.`,
  );
}

/** Reads what is read only after the policies, and clears the body of what no handler should see. */
export async function takeBody(exchange: Exchange, body: Body): Promise<void> {
  const { api, route, request } = exchange;
  if (hasBody(request)) {
    const { type } = contentTypeOf(request);
    if (type === MEDIA_TYPES.multipart) await takeMultipart(exchange, body);
    else if (type.startsWith('text/') && body.inputs.length > 0 && isUnread(request))
      await readBody(api, route, request);
  }
  const fault = structuralFault(request.body, api.settings.limits.depth);
  if (fault) throw invalid(exchange, 'body', [fault]);
  dropEnvelope(request.body);
}

const statedValidator = memoized((schema: JsonSchema) => validatorOf(schema));

/** Everything that Halyard itself checks of a body, with all its errors in one answer. */
export async function validateBody(exchange: Exchange, body: Body, narrowing: JsonSchema | undefined): Promise<void> {
  const unpiped = await validateUnpiped(exchange, 'body');
  const stated = body.stated
    ? statedValidator(body.stated)(exchange.request.body ?? (body.stated.type === 'object' ? {} : null))
    : [];
  const found = [...unpiped.violations, ...stated, ...fileViolations(exchange, body)];
  if (narrowing) {
    const refused = new Set(found.map(({ pointer }) => pointer));
    const narrowed = (await narrowingViolations(narrowing, exchange)).filter(({ pointer }) => !refused.has(pointer));
    if (narrowed.length > 0) await tryPipes(exchange);
    found.push(...narrowed.slice(0, exchange.api.settings.limits.errors + 1));
  }
  if (found.length > 0) throw invalid(exchange, 'body', found);
  unpiped.accept();
}

export async function validateQuery(exchange: Exchange): Promise<void> {
  const { request } = exchange;
  // Express parses the query anew for each reader.
  const { query } = override(request, { query: request.query });
  Reflect.deleteProperty(query, '__proto__');
  const { violations, accept } = await validateUnpiped(exchange, 'query');
  if (violations.length > 0) throw invalid(exchange, 'query', violations);
  accept();
}
