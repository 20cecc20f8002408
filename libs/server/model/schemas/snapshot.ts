import { GENERATION, inputReadability, outputReadability } from '../../../schema/index.js';
import { DIALECT, SNAPSHOT_FORMAT, type RelSnapshot, type Snapshot } from '../../../wire/index.js';
import { documentsOf } from '../documents/all-documents.js';
import type { Api, DocumentPlan, LinkPlan, Route } from '../model.js';
import { resultSchemaOf } from '../routes/result-types.js';

type Rels = Record<string, RelSnapshot>;

function relTo(target: Route, many = false): RelSnapshot {
  const { method, body, query } = target;
  return {
    method,
    ...(body && { body: body.schema.name, content_types: body.mediaTypes }),
    ...(query && { query: query.schema.name }),
    ...(resultSchemaOf(target) && { target: resultSchemaOf(target)!.name }),
    ...(many && { many }),
  };
}

const relsOfLinks = (links: LinkPlan[]): Rels =>
  Object.fromEntries(links.map(({ rel, target, keys }) => [rel, relTo(target, keys?.many)]));

function relsOfDocument({ self, links, embeds }: DocumentPlan): Rels {
  const embedded = embeds
    .filter(({ linked }) => linked)
    .map(({ rel, field, document }) => [rel, relTo(document.self!.target, field.many)] as const);
  return { ...relsOfLinks(self ? [self, ...links] : links), ...Object.fromEntries(embedded) };
}

/** A kind of document is named by its path, which is what tells two controllers of one class apart. */
function relsOfApi({ roots, routes }: Api): Snapshot['rels'] {
  const rels: Snapshot['rels'] = {};
  for (const { path, links } of roots) rels[path] = relsOfLinks(links);
  for (const route of routes) {
    const { result, path, role } = route;
    if (result.kind === 'list' && role === 'collection') {
      rels[path.literals.join('{}')] = { self: relTo(route), ...relsOfLinks(result.links) };
    }
    if (!('document' in result)) continue;
    const { document } = result;
    const kind = document.self?.target.path.literals.join('{}') ?? document.schema.name;
    rels[kind] = { ...rels[kind], ...relsOfDocument(document) };
  }
  return rels;
}

export const allContextsOf = (api: Api): Snapshot['contexts'] =>
  Object.fromEntries(api.formats.flatMap((format) => Object.entries(format.contextsOf?.(api) ?? {})));

function readabilityOf({ routes }: Api): Pick<Snapshot, 'readability'> {
  const input = inputReadability(routes.flatMap(({ body, query }) => [body?.inputs ?? [], query?.inputs ?? []].flat()));
  const output = outputReadability([
    ...documentsOf(routes).map(({ shape }) => shape),
    ...routes.flatMap(({ result }) => (result.kind === 'list' ? (result.meta ?? []) : [])),
  ]);
  return Object.keys({ ...input, ...output }).length > 0 ? { readability: { input, output } } : {};
}

export function snapshotOf(api: Api): Snapshot {
  const schemas = [...api.schemas].map(
    ([name, { direction, schema }]) => [name, { direction, schema: { $schema: DIALECT, ...schema } }] as const,
  );
  return {
    format: SNAPSHOT_FORMAT,
    generation: GENERATION,
    version: api.settings.version,
    schemas: Object.fromEntries(schemas),
    rels: relsOfApi(api),
    contexts: allContextsOf(api),
    ...readabilityOf(api),
  };
}
