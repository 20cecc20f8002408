import { isDeepStrictEqual } from 'node:util';
import { ConflictException } from '@nestjs/common';
import { SchemaWalk, type Field } from '../../schema/index.js';
import { ENVELOPE_MEMBERS, isRecord, memoized } from '../../wire/index.js';
import type { RouteExchange } from '../exchange/exchange.js';
import type { Route, SingleResult } from '../model/model.js';
import { peek } from '../nest/read/http.js';
import { plainProperties } from '../resolve/properties/plain-properties.js';
import { Walk } from '../resolve/properties/walk.js';
import type { Target } from './target.js';

function dropEnvelope(body: unknown): void {
  for (const document of Array.isArray(body) ? (body as unknown[]) : [body]) {
    if (isRecord(document)) for (const name of ENVELOPE_MEMBERS) if (name in document) delete document[name];
  }
}

/** On a PUT or PATCH to self: the resource's properties that the body does not declare. */
const readOnlyFieldsOf = memoized(({ method, path, resource: { self }, body }: Route): Field[] => {
  if (
    (method !== 'PUT' && method !== 'PATCH') ||
    !body ||
    self?.result.kind !== 'single' ||
    path.shape !== self.path.shape
  )
    return [];
  const declared = new SchemaWalk(body.schema.schema).propertyNames;
  // A body that names nothing may take anything.
  if (declared.size === 0) return [];
  return self.result.document.shape.fields.filter(({ name, embedded }) => !embedded && !declared.has(name));
});

async function dropUnchanged(
  body: Record<string, unknown>,
  fields: Field[],
  exchange: RouteExchange,
  target: Target,
): Promise<void> {
  const { route } = exchange;
  // A pipe that lets further members pass may be in front of a handler that creates the resource.
  const resource = await (route.body!.schema.schema.additionalProperties === false ? target.get() : target.find());
  if (!resource) return;

  const { shape, revision } = (target.self!.result as SingleResult).document;
  const current = await plainProperties(shape, resource, new Walk(exchange));
  for (const { name, property } of fields) {
    if (isDeepStrictEqual(body[name], current[name])) delete body[name];
    else if (property === revision)
      throw new ConflictException(`The resource has changed since this ${name} was read. Fetch it again.`);
  }
}

/** Drops what a client merely sent back. What it changed stays, for the pipe to refuse. */
export function dropSentBack(exchange: RouteExchange, target: Target): Promise<void> | undefined {
  const body = peek(exchange.request, 'body');
  dropEnvelope(body);
  if (!isRecord(body)) return undefined;
  const fields = readOnlyFieldsOf(exchange.route).filter(({ name }) => Object.hasOwn(body, name));
  return fields.length > 0 ? dropUnchanged(body, fields, exchange, target) : undefined;
}
