import { mapRefs, schemaAt } from '../../../schema/index.js';
import { groupBy, type JsonSchema } from '../../../wire/index.js';
import { allEmbedsOf, documentsOf } from '../../model/documents/all-documents.js';
import type { Api, NamedSchema } from '../../model/model.js';
import { PAGING_RELS } from '../../model/routes/results.js';

const TEXT: JsonSchema = { type: 'string' };
const SCHEMA: JsonSchema = { type: 'object', additionalProperties: true };

const LINK: JsonSchema = {
  title: 'Link',
  description: 'Present only when this caller may follow it now.',
  type: 'object',
  properties: {
    href: TEXT,
    method: { ...TEXT, description: 'Absent for GET.' },
    body: { ...SCHEMA, description: "The JSON Schema of the request's body." },
    query: { ...SCHEMA, description: 'The JSON Schema of the query.' },
    title: TEXT,
    description: TEXT,
    idempotency_key: { type: 'boolean', description: 'Send an Idempotency-Key header.' },
    templated: { type: 'boolean' },
    describedby: TEXT,
    content_type: TEXT,
    payload: { ...SCHEMA, description: 'Suggested values for the body.' },
    ui: SCHEMA,
    deprecation: TEXT,
    etag: TEXT,
  },
  required: ['href'],
};
const WITHHELD_ACTIONS: JsonSchema = {
  type: 'object',
  description: 'By rel, why an action cannot be taken now.',
  additionalProperties: { type: 'object', properties: { reason: TEXT, title: TEXT }, required: ['reason'] },
};

const LINK_KEY = 'hal.link';

/** OpenAPI allows only ASCII in the names of components and links. */
export const keyFor = (name: string): string =>
  name.replace(/[^\w.-]/gu, (character) => `_${character.codePointAt(0)!.toString(16)}`);

const refTo = (key: string): JsonSchema => ({ $ref: `#/components/schemas/${key}` });
const oneOrMany = (schema: JsonSchema, many: boolean | undefined): JsonSchema =>
  many ? { type: 'array', items: schema } : schema;

interface Envelope {
  /** By rel, whether it is an array. */
  links: Map<string, boolean | undefined>;
  /** The application adds rels of its own. */
  open: boolean;
  embedded: Map<string, { schema: NamedSchema; many: boolean }>;
}

/** For each output schema, what any of its documents can hold in `_links` and `_embedded`. */
function envelopesOf({ routes, roots }: Api): Map<NamedSchema, Envelope> {
  const envelopes = new Map<NamedSchema, Envelope>();
  const singles = (rels: readonly string[]): [string, false][] => rels.map((rel) => [rel, false]);
  const linkedByHandler = new Set(
    routes.flatMap(({ result, resultLinks }) => (resultLinks && 'document' in result ? result.document.schema : [])),
  );
  for (const [schema, plans] of groupBy(documentsOf(routes), (plan) => plan.schema)) {
    const embeds = plans.flatMap(allEmbedsOf);
    const links = plans.flatMap((plan) => plan.links).map(({ rel, keys }) => [rel, keys?.many] as const);
    envelopes.set(schema, {
      links: new Map([['self', false], ...embeds.map(({ rel, field }) => [rel, field.many] as const), ...links]),
      open: linkedByHandler.has(schema) || plans.some(({ resource }) => resource?.options.links),
      embedded: new Map(embeds.map(({ rel, field, document }) => [rel, { schema: document.schema, many: field.many }])),
    });
  }
  for (const { result, query } of routes) {
    if (result.kind !== 'list') continue;
    const rels = ['self', ...PAGING_RELS, ...(query ? ['search'] : []), ...result.links.map(({ rel }) => rel)];
    const links = new Map([...(envelopes.get(result.schema)?.links ?? []), ...singles(rels)]);
    envelopes.set(result.schema, {
      links,
      open: false,
      embedded: new Map([['item', { schema: result.document.schema, many: true }]]),
    });
  }
  const rootRels = ['self', ...roots.flatMap(({ links }) => links.map(({ rel }) => rel))];
  return envelopes.set(roots[0].schema, { links: new Map(singles(rootRels)), open: true, embedded: new Map() });
}

/** The schemas of an OpenAPI document. Each is added when something first refers to it. */
export class Components {
  readonly schemas: Record<string, JsonSchema> = { [LINK_KEY]: LINK };
  private readonly envelopes: Map<NamedSchema, Envelope>;

  constructor(api: Api) {
    this.envelopes = envelopesOf(api);
  }

  refTo(named: NamedSchema): JsonSchema {
    const key = keyFor(named.name);
    return this.add(key, () => this.withEnvelope(named), named.schema, key);
  }

  /** A schema's own definitions become components too, named after it. */
  private add(key: string, make: () => JsonSchema, document: JsonSchema, documentKey: string): JsonSchema {
    if (key in this.schemas) return refTo(key);
    this.schemas[key] = {};
    const { $defs: _defs, ...schema } = make();
    this.schemas[key] = mapRefs(schema, (ref) => {
      if (ref.startsWith('#/components/') || !ref.startsWith('#')) return ref;
      if (ref === '#') return refTo(documentKey).$ref!;
      const name = keyFor(`${documentKey}.${decodeURIComponent(ref).replace(/^#\/(\$defs\/)?/, '')}`);
      return this.add(name, () => schemaAt(document, ref) ?? {}, document, documentKey).$ref!;
    });
    return refTo(key);
  }

  private withEnvelope(named: NamedSchema): JsonSchema {
    const { schema } = named;
    const envelope = this.envelopes.get(named);
    if (!envelope) return schema;
    const link = refTo(LINK_KEY);
    const { _embedded: declared, ...others } = schema.properties ?? {};
    const embedded = [...envelope.embedded].map(
      ([rel, { schema: target, many }]) => [rel, oneOrMany(this.refTo(target), many)] as const,
    );
    const _links: JsonSchema = {
      type: 'object',
      properties: Object.fromEntries([...envelope.links].map(([rel, many]) => [rel, oneOrMany(link, many)])),
      ...(envelope.open && { additionalProperties: { anyOf: [link, oneOrMany(link, true)] } }),
    };
    return {
      ...schema,
      properties: {
        ...others,
        _links,
        _withheld: WITHHELD_ACTIONS,
        ...(embedded.length > 0 && { _embedded: { ...declared, properties: Object.fromEntries(embedded) } }),
      },
      required: [...new Set([...(schema.required ?? []), '$schema', '_links'])],
    };
  }
}
