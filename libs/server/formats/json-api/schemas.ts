import { composed, factsOf, inputFields } from '../../../schema/index.js';
import { groupBy, MEDIA_TYPES, memoized, type JsonSchema } from '../../../wire/index.js';
import { documentsOf } from '../../model/documents/all-documents.js';
import type { Draft } from '../../model/draft.js';
import type { Input } from '../../model/inputs/types.js';
import type { DocumentPlan, NamedSchema, Root, Route } from '../../model/model.js';

/** JSON:API keeps these names for itself, so a property that has one goes under the resource's `meta`. */
export const RESERVED_MEMBERS: readonly string[] = ['id', 'type'];

const MEMBER_NAME = /^(?![-_ ])[\w\- \u0080-\u{10ffff}]+(?<![-_ ])$/u;

/** The properties that JSON:API spells as the `id` and as relationships, not as attributes. */
export const structuralNamesOf = memoized(({ key, links, self }: DocumentPlan): string[] =>
  self ? [key ?? [], links.flatMap(({ keys }) => keys ?? [])].flat().map(({ name }) => name) : [],
);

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

function resourceSchema(plans: DocumentPlan[]): JsonSchema {
  const { name, schema } = plans[0].schema;
  const attributes = without(schema, [...RESERVED_MEMBERS, ...plans.flatMap(structuralNamesOf)]);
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

function describeRequests({ schemas }: Draft, routes: Route[]): void {
  const structural = [...RESERVED_MEMBERS, ...documentsOf(routes).flatMap(structuralNamesOf)];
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

/** Gives each schema its twin, which describes the JSON:API document. */
export function describeJsonApi(draft: Draft, routes: Route[], roots: Root[]): void {
  const { schemas, findings } = draft;
  describeRequests(draft, routes);
  const bySchema = groupBy(documentsOf(routes), ({ schema }) => schema);
  function twin(named: NamedSchema, item: NamedSchema | undefined): void {
    const plans = (item && bySchema.get(item)?.filter(({ self }) => self)) ?? [];
    const make = (): JsonSchema =>
      documentSchema(named.schema.title, plans.length > 0 ? resourceSchema(plans) : undefined, named !== item);
    named.inFormat[MEDIA_TYPES.jsonApi] ??= schemas.add(
      'output',
      'a JSON:API document',
      () => `${named.name}-json-api`,
      make,
    );
  }
  for (const { schema } of roots) twin(schema, undefined);
  for (const { result } of routes) if (result.kind === 'list') twin(result.schema, result.document.schema);
  for (const [schema, plans] of bySchema) {
    twin(schema, schema);
    for (const { name, property } of plans[0].shape.fields) {
      if (MEMBER_NAME.test(name) || structuralNamesOf(plans[0]).includes(name)) continue;
      findings.warn(
        'invalid-member-name',
        `${plans[0].shape.dto.name}.${property}`,
        `"${name}" is no valid member name in JSON:API.`,
        'Rename it with @Expose({ name }).',
      );
    }
  }
}
