import { ConflictException, ForbiddenException } from '@nestjs/common';
import { SchemaWalk } from '../../../schema/index.js';
import { isRecord, pointerTo, type Members } from '../../../wire/index.js';
import { paramsOf, type Exchange } from '../../exchange/exchange.js';
import type { Intake } from '../../exchange/intake.js';
import { invalid } from '../../exchange/problem.js';
import { documentOf } from '../../model/documents/all-documents.js';
import type { Route } from '../../model/model.js';
import { dropAtMembers, isAtMember } from './at-members.js';
import { FlatBody, keyFrom } from './flat-body.js';
import { compositeKeyOf, joinedId, partsOf } from './ids.js';
import { checkContentType } from './rules.js';
import { RESERVED_MEMBERS } from './schemas.js';
import { holdersIn, slotsOf, type Slot } from './slots.js';
import { requireUnchanged } from './unchanged.js';

function malformed(exchange: Exchange, path: string[], detail: string): Error {
  return invalid(exchange, 'body', [{ pointer: pointerTo(path), rule: 'jsonApi', detail }]);
}

function takeRelationship(
  rel: string,
  given: unknown,
  slot: Slot | undefined,
  flat: FlatBody,
  exchange: Exchange,
): void {
  const place = ['relationships', rel];
  if (!slot) throw malformed(exchange, ['data', ...place], `${rel} is no relationship of this body`);
  if (!isRecord(given) || !('data' in given))
    throw malformed(exchange, ['data', ...place], 'a relationship must have data');
  const { data } = given;
  const ids = (data === null ? [] : [data].flat()).map((identifier): string => {
    if (isRecord(identifier) && identifier.type === slot.type && typeof identifier.id === 'string')
      return identifier.id;
    throw malformed(exchange, ['data', ...place, 'data'], `${rel} must hold { "type": "${slot.type}", "id": "…" }`);
  });
  if (!slot.fills) return void flat.claims.relationships.push({ rel, ids });
  const schema = Array.isArray(data) ? slot.fills.schema.items() : slot.fills.schema;
  const keys = ids.map((id) => keyFrom(flat.takeKey(id, slot, place), schema));
  flat.add(slot.fills.name, Array.isArray(data) ? keys : data === null ? null : keys[0], place);
}

/** An update must name the resource at its URL, and a creation the collection's type. */
function takeIdentity({ type, id }: Members, route: Route, flat: FlatBody, exchange: Exchange, intake: Intake): void {
  const { method, path, resource } = route;
  const document = documentOf(resource.self);
  const updates = (method === 'PUT' || method === 'PATCH') && path.shape === resource.self?.path.shape;
  const creates = method === 'POST' && path.shape === resource.collection?.path.shape;
  if (!document || !(updates || creates)) return;
  if (type !== document.schema.name) throw new ConflictException(`data.type must be "${document.schema.name}".`);
  if (id === undefined || !document.key) return;

  const parameters = compositeKeyOf(resource.self, exchange.api.routes);
  if (updates) {
    intake.checkWhenRouted = (): void => {
      const params = paramsOf(exchange.request);
      const names = path.parameters.map(({ name }) => name);
      const key = params[names.at(-1) ?? ''];
      const inUrl = parameters ? joinedId(names.slice(-parameters.length), params) : key;
      if (id !== inUrl && id !== key) throw new ConflictException(`data.id must be "${inUrl}", as in the URL.`);
    };
  }
  const { name } = document.key;
  if (!flat.schema.propertyNames.has(name)) {
    if (creates) throw new ForbiddenException('The server chooses the id. Leave data.id out.');
  } else if (!parameters || typeof id !== 'string')
    flat.add(name, keyFrom(id as string, flat.schema.property(name)), ['id']);
  else {
    const slot = { parameters, holders: holdersIn(document.self!.address) };
    if (creates) return flat.addPart(name, flat.takeKey(id, slot, ['id']), ['id']);
    // The parts are attributes too, by which an update may change them.
    const { key, leading } = partsOf(id, parameters);
    for (const [property, text] of [...leading.map(([one, value]) => [slot.holders[one] ?? one, value]), [name, key]])
      if (flat.schema.propertyNames.has(property) && !flat.members.has(property)) flat.addPart(property, text, ['id']);
  }
}

/** Turns a JSON:API request document into the flat body that guards, pipes and the handler expect. */
export function flattenJsonApi(exchange: Exchange, route: Route, intake: Intake): void {
  checkContentType(intake);
  const { request, api } = exchange;
  const data = isRecord(request.body) ? request.body.data : undefined;
  if (!isRecord(data) || typeof data.type !== 'string')
    throw malformed(exchange, ['data'], 'data must be a resource object, with a type');
  const [attributes, relationships, meta] = ['attributes', 'relationships', 'meta'].map((name): Members => {
    const members = data[name] ?? {};
    if (isRecord(members)) return members;
    throw malformed(exchange, ['data', name], `${name} must be an object`);
  });

  const schema = new SchemaWalk(route.body!.schema.schema);
  dropAtMembers(attributes, schema);
  const flat = new FlatBody(attributes, schema);
  const { members, places, claims } = flat;
  const slots = slotsOf(api.routes)(route);
  for (const name of RESERVED_MEMBERS) if (name in meta) flat.add(name, meta[name], ['meta', name]);
  takeIdentity(data, route, flat, exchange, intake);
  for (const [rel, relationship] of Object.entries(relationships))
    if (!isAtMember(rel)) takeRelationship(rel, relationship, slots.get(rel), flat, exchange);
  for (const [rel, { fills }] of slots)
    if (fills && !members.has(fills.name)) places.set(fills.name, ['relationships', rel]);

  if (claims.relationships.length + claims.parts.length > 0)
    intake.checkAgainst = (self, resource) => requireUnchanged(claims, documentOf(self), resource, exchange);
  intake.document = request.body;
  request.body = Object.fromEntries(members);
  exchange.pathAsSent = (path) => ['data', ...(places.get(path[0]) ?? ['attributes', ...path])];
}
