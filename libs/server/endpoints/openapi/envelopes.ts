import { groupBy, type JsonSchema } from '../../../wire/index.js';
import { allEmbedsOf, documentsOf } from '../../model/documents/all-documents.js';
import type { Api, NamedSchema } from '../../model/model.js';
import { PAGING_RELS } from '../../model/routes/results.js';

const TEXT: JsonSchema = { type: 'string' };
const SCHEMA: JsonSchema = { type: 'object', additionalProperties: true };

export const LINK: JsonSchema = {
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
export const WITHHELD_ACTIONS: JsonSchema = {
  type: 'object',
  description: 'By rel, why an action cannot be taken now.',
  additionalProperties: { type: 'object', properties: { reason: TEXT, title: TEXT }, required: ['reason'] },
};

export interface Envelope {
  /** By rel, whether it is an array. */
  links: Map<string, boolean | undefined>;
  /** The application adds rels of its own. */
  open: boolean;
  embedded: Map<string, { schema: NamedSchema; many: boolean }>;
}

/** For each output schema, what any of its documents can hold in `_links` and `_embedded`. */
export function envelopesOf({ routes, roots }: Api): Map<NamedSchema, Envelope> {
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
