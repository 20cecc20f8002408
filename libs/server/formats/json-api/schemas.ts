import { composed, factsOf, inputFields } from '../../../schema/index.js';
import { groupBy, MEDIA_TYPES, type JsonSchema } from '../../../wire/index.js';
import { documentsOf } from '../../model/documents/all-documents.js';
import type { Draft } from '../../model/draft.js';
import type { Input } from '../../model/inputs/types.js';
import type { DocumentPlan, NamedSchema, Root, Route } from '../../model/model.js';
import { compositeKeyOf } from './ids.js';
import { holdersIn } from './slots.js';

/** JSON:API keeps these names for itself, so a property that has one goes under the resource's `meta`. */
export const RESERVED_MEMBERS: readonly string[] = ['id', 'type'];

/** The properties that JSON:API spells as the `id` and as relationships. The parts of a composite id stay attributes. */
export function structuralNamesOf({ key, links, self }: DocumentPlan, routes: Route[]): string[] {
  if (!self) return [];
  const id = key && !compositeKeyOf(self.target, routes) ? [key] : [];
  return [...id, ...links.flatMap(({ keys }) => keys ?? [])].map(({ name }) => name);
}

const AN_OBJECT: JsonSchema = { type: 'object' };
const ANY_RESOURCE: JsonSchema = {
  type: 'object',
  properties: {
    type: { type: 'string' },
    id: { type: 'string' },
    attributes: AN_OBJECT,
    relationships: AN_OBJECT,
    links: AN_OBJECT,
    meta: AN_OBJECT,
  },
  required: ['type', 'id'],
};

function without(schema: JsonSchema, names: readonly string[]): JsonSchema {
  const isKept = (name: string): boolean =>
    !names.includes(name) && name !== '$schema' && name !== '_links' && name !== '_embedded';
  const properties = Object.fromEntries(Object.entries(schema.properties ?? {}).filter(([name]) => isKept(name)));
  return { ...schema, properties, required: schema.required?.filter(isKept) };
}

function resourceSchema(plans: DocumentPlan[], routes: Route[]): JsonSchema {
  const { name, schema } = plans[0].schema;
  const attributes = without(schema, [
    ...RESERVED_MEMBERS,
    ...plans.flatMap((plan) => structuralNamesOf(plan, routes)),
  ]);
  return composed((place) => ({
    ...ANY_RESOURCE,
    properties: { ...ANY_RESOURCE.properties, type: { const: name }, attributes: place(name, attributes) },
  }));
}

function documentSchema(title: string | undefined, data: JsonSchema | undefined, many: boolean): JsonSchema {
  return composed((place) => ({
    title: `${title ?? 'Document'}, as JSON:API`,
    type: 'object',
    properties: {
      jsonapi: AN_OBJECT,
      links: AN_OBJECT,
      meta: AN_OBJECT,
      ...(data && {
        data: many ? { type: 'array', items: place('resource', data) } : place('resource', data),
        included: { type: 'array', items: ANY_RESOURCE },
      }),
    },
  }));
}

/** A member that may arrive as the `id` or as a relationship is not required among the attributes. */
function requestSchema(body: JsonSchema, elsewhere: Set<string>): JsonSchema {
  const required = body.required?.filter((name) => !elsewhere.has(name));
  return composed((place) => ({
    title: `${body.title ?? 'Body'}, as JSON:API`,
    type: 'object',
    properties: {
      data: {
        type: 'object',
        properties: { ...ANY_RESOURCE.properties, attributes: place('attributes', { ...body, required }) },
        required: required?.length ? ['type', 'attributes'] : ['type'],
      },
    },
    required: ['data'],
  }));
}

/** The structural names, and the other parts of its own and its relationships' composite ids. */
function namesInIds(plan: DocumentPlan, routes: Route[]): string[] {
  const composite = [plan.self ?? [], plan.links.filter(({ keys }) => keys)]
    .flat()
    .filter(({ target }) => compositeKeyOf(target, routes));
  return [...structuralNamesOf(plan, routes), ...composite.flatMap(({ address }) => Object.values(holdersIn(address)))];
}

function describeRequests({ schemas }: Draft, routes: Route[]): void {
  const structural = [...RESERVED_MEMBERS, ...documentsOf(routes).flatMap((plan) => namesInIds(plan, routes))];
  for (const { body } of routes) {
    if (!body?.mediaTypes.includes(MEDIA_TYPES.jsonApi)) continue;
    const { schema: flat, inputs } = body;
    const make = (): JsonSchema =>
      requestSchema(flat.schema, new Set([...structural, ...inputs.flatMap(relatedNamesIn)]));
    flat.inFormat[MEDIA_TYPES.jsonApi] ??= schemas.add('input', 'a JSON:API body', () => `${flat.name}-json-api`, make);
  }
}

function relatedNamesIn({ dto }: Input): string[] {
  return dto
    ? inputFields(dto)
        .filter(({ property }) => factsOf(dto, 'related').has(property))
        .map(({ name }) => name)
    : [];
}

/** Adds, for each schema, one that describes the same document in JSON:API. */
export function describeJsonApi(draft: Draft, routes: Route[], roots: Root[]): void {
  const { schemas } = draft;
  describeRequests(draft, routes);
  const bySchema = groupBy(documentsOf(routes), ({ schema }) => schema);
  function twin(named: NamedSchema, item: NamedSchema | undefined): void {
    const plans = (item && bySchema.get(item)?.filter(({ self }) => self)) ?? [];
    const make = (): JsonSchema =>
      documentSchema(named.schema.title, plans.length > 0 ? resourceSchema(plans, routes) : undefined, named !== item);
    named.inFormat[MEDIA_TYPES.jsonApi] ??= schemas.add(
      'output',
      'a JSON:API document',
      () => `${named.name}-json-api`,
      make,
    );
  }
  for (const { schema } of roots) twin(schema, undefined);
  for (const { result } of routes) if (result.kind === 'list') twin(result.schema, result.document.schema);
  for (const schema of bySchema.keys()) twin(schema, schema);
}
