import { ConflictException, ForbiddenException, UnsupportedMediaTypeException } from '@nestjs/common';
import { factsOf, inputFields, SchemaWalk } from '../../../schema/index.js';
import { isRecord, MEDIA_TYPES, pointerTo } from '../../../wire/index.js';
import { paramsOf, type Exchange } from '../../exchange/exchange.js';
import type { Intake } from '../../exchange/intake.js';
import { invalid } from '../../exchange/problem.js';
import { convertInput } from '../../model/inputs/convert.js';
import type { DocumentPlan, Route } from '../../model/model.js';
import { schemaNameOf } from '../../model/schemas/names.js';
import { hasOnlyKnownParameters } from './rules.js';
import { RESERVED_MEMBERS } from './schemas.js';

type Members = Record<string, unknown>;

/** The property that a relationship fills, and the type of what it points to. */
type Slot = { name: string; type: string; schema: SchemaWalk };

function malformed(exchange: Exchange, path: string[], detail: string): Error {
  return invalid(exchange, 'body', [{ pointer: pointerTo(path), rule: 'jsonApi', detail }]);
}

function documentOf({ resource }: Route): DocumentPlan | undefined {
  const result = resource.self?.result;
  return result?.kind === 'single' ? result.document : undefined;
}

/** By rel: the resource's own `@Related`, so that a document can be sent back, and then the body's. */
function slotsOf(route: Route): Map<string, Slot> {
  const slots = new Map<string, Slot>();
  const document = documentOf(route);
  const body = new SchemaWalk(route.body!.schema.schema);
  for (const { rel, keys, describedby } of document?.links ?? []) {
    if (!keys) continue;
    const owner = body.propertyNames.has(keys.name) ? body : new SchemaWalk(document!.schema.schema);
    slots.set(rel, { name: keys.name, type: describedby!.name, schema: owner.property(keys.name) });
  }
  for (const dto of route.body!.inputs.flatMap((input) => (input.key === undefined && input.dto) || [])) {
    const related = factsOf(dto, 'related');
    for (const { property, name } of inputFields(dto)) {
      const fact = related.get(property);
      if (fact) slots.set(fact.rel, { name, type: schemaNameOf(fact.target()), schema: body.property(name) });
    }
  }
  return slots;
}

/** An id is always text, whatever the property holds. */
const keyFrom = (id: unknown, { types }: SchemaWalk): unknown =>
  convertInput(id, { schema: { anyOf: [...types].map((type) => ({ type: type as 'string' })) } });

function keysIn(relationship: unknown, rel: string, slot: Slot, exchange: Exchange): unknown {
  const path = ['data', 'relationships', rel];
  if (!isRecord(relationship) || !('data' in relationship))
    throw malformed(exchange, path, 'a relationship must have data');
  const keyOf = (identifier: unknown, schema: SchemaWalk): unknown => {
    if (isRecord(identifier) && identifier.type === slot.type && typeof identifier.id === 'string')
      return keyFrom(identifier.id, schema);
    throw malformed(exchange, [...path, 'data'], `${rel} must hold { "type": "${slot.type}", "id": "…" }`);
  };
  const { data } = relationship;
  return Array.isArray(data)
    ? data.map((identifier) => keyOf(identifier, slot.schema.items()))
    : data === null
      ? null
      : keyOf(data, slot.schema);
}

/** An update must name the resource at its URL, and a creation the collection's type. Gives the key, if the body takes it. */
function identityIn({ type, id }: Members, route: Route, { request }: Exchange, intake: Intake): Members {
  const { method, path, resource, body } = route;
  const document = documentOf(route);
  const updates = (method === 'PUT' || method === 'PATCH') && path.shape === resource.self?.path.shape;
  const creates = method === 'POST' && path.shape === resource.collection?.path.shape;
  if (!document || !(updates || creates)) return {};
  if (type !== document.schema.name) throw new ConflictException(`data.type must be "${document.schema.name}".`);
  if (id === undefined || !document.key) return {};

  if (updates) {
    intake.checkWhenRouted = (): void => {
      const inUrl = paramsOf(request)[path.parameters.at(-1)?.name ?? ''];
      if (id !== inUrl) throw new ConflictException(`data.id must be "${inUrl}", as in the URL.`);
    };
  }
  const schema = new SchemaWalk(body!.schema.schema);
  const { name } = document.key;
  if (schema.propertyNames.has(name)) return { [name]: keyFrom(id, schema.property(name)) };
  if (creates) throw new ForbiddenException('The server chooses the id. Leave data.id out.');
  return {};
}

/** Turns a JSON:API request document into the flat body that guards, pipes and the handler expect. */
export function flattenJsonApi(exchange: Exchange, route: Route, intake: Intake): void {
  if (!hasOnlyKnownParameters(intake.parameters)) {
    throw new UnsupportedMediaTypeException(
      `${MEDIA_TYPES.jsonApi} takes no parameter but profile, and no extension is supported.`,
    );
  }
  const { request } = exchange;
  const data = isRecord(request.body) ? request.body.data : undefined;
  if (!isRecord(data) || typeof data.type !== 'string')
    throw malformed(exchange, ['data'], 'data must be a resource object, with a type');
  const [attributes, relationships, meta] = ['attributes', 'relationships', 'meta'].map((name): Members => {
    const members = data[name] ?? {};
    if (isRecord(members)) return members;
    throw malformed(exchange, ['data', name], `${name} must be an object`);
  });

  const slots = slotsOf(route);
  const isEmbedded = (rel: string): boolean => documentOf(route)?.embeds.some((embed) => embed.rel === rel) ?? false;
  const places = new Map<string, string[]>();
  const members: [string, unknown][] = Object.entries(attributes);
  const add = (name: string, value: unknown, ...place: string[]): void =>
    void (members.push([name, value]), places.set(name, place));
  for (const name of RESERVED_MEMBERS) if (name in meta) add(name, meta[name], 'meta', name);
  for (const [name, value] of Object.entries(identityIn(data, route, exchange, intake))) add(name, value, 'id');
  for (const [rel, relationship] of Object.entries(relationships)) {
    const slot = slots.get(rel);
    if (slot) add(slot.name, keysIn(relationship, rel, slot, exchange), 'relationships', rel);
    else if (!isEmbedded(rel))
      throw malformed(exchange, ['data', 'relationships', rel], `${rel} is no relationship of this body`);
  }
  for (const [rel, { name }] of slots)
    if (!places.has(name) && !(name in attributes)) places.set(name, ['relationships', rel]);

  request.body = Object.fromEntries(members);
  exchange.pathAsSent = (path) => ['data', ...(places.get(path[0]) ?? ['attributes', ...path])];
}
