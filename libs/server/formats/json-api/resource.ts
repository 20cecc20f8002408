import { MEDIA_TYPES, type Link } from '../../../wire/index.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Site } from '../../exchange/site.js';
import type { LinkPlan, NamedSchema } from '../../model/model.js';
import { resultSchemaOf, schemaIn } from '../../model/routes/result-types.js';
import type { Rel } from '../../resolve/resolved.js';
import { selfHrefOf, type View } from '../view.js';
import { idOfItem, relatedIds } from './ids.js';
import { RESERVED_MEMBERS, structuralNamesOf } from './schemas.js';

type Members = Record<string, unknown>;

export const objectOf = (entries: (readonly [string, unknown])[]): Members | undefined =>
  entries.length > 0 ? Object.fromEntries(entries) : undefined;

export const schemaUrlOf = (schema: NamedSchema | undefined, site: Site): string | undefined =>
  schema?.inFormat[MEDIA_TYPES.jsonApi] && site.schemaUrl(schemaIn(MEDIA_TYPES.jsonApi, schema));

/** No member's name may hold `$`, so a schema goes by its URL unless it is inline and has no such keyword. */
function schemaMember(schema: Link['body'], named: NamedSchema | undefined, site: Site): unknown {
  const isInline = schema && !/"\$\w+":/.test(JSON.stringify(schema));
  return isInline ? schema : schema && named && site.schemaUrl(named);
}

function linkObject(link: Link, plan: LinkPlan | undefined, site: Site): Members {
  const { href, title, describedby, body, query, ui: _ui, ...rest } = link;
  const target = plan?.target;
  const common = { href, title, describedby: target ? schemaUrlOf(resultSchemaOf(target), site) : describedby };
  const details = Object.entries({
    ...rest,
    body: schemaMember(body, target?.body?.schema, site),
    query: schemaMember(query, target?.query?.schema, site),
  });
  const given = objectOf(details.filter(([, value]) => value !== undefined));
  return link.method ? { ...common, ...given } : { ...common, meta: given };
}

/** JSON:API has no place for actions, and allows only a few rels in `links`. The rest go under `meta`. */
export function metaLinks(rels: Rel[], site: Site): { actions?: Members; links?: Members } {
  const spell = ({ rel, many, links, plan }: Rel): [string, unknown] => {
    const objects = links.map((link) => linkObject(link, plan, site));
    return [rel, many ? objects : objects[0]];
  };
  const isAction = ({ links }: Rel): boolean => links[0]?.method !== undefined;
  return {
    actions: objectOf(rels.filter(isAction).map(spell)),
    links: objectOf(rels.filter((rel) => !isAction(rel)).map(spell)),
  };
}

function relationship(target: NamedSchema, ids: string[], many: boolean, view: Rel | undefined, site: Site): Members {
  const identifiers = ids.map((id) => ({ type: target.name, id }));
  const [link] = many ? [] : (view?.links ?? []);
  return {
    data: many ? identifiers : (identifiers[0] ?? null),
    links: link && { related: { href: link.href, describedby: schemaUrlOf(target, site) } },
  };
}

function relationshipsOf({ plan, item, data, rels }: View, exchange: Exchange): [string, Members][] {
  const { site } = exchange;
  const viewOf = (rel: string): Rel | undefined => rels.find((candidate) => candidate.rel === rel);
  const related = plan!.links.flatMap((link): [string, Members][] => {
    const { rel, keys, describedby } = link;
    const ids = relatedIds(link, item!, data, exchange);
    return ids ? [[rel, relationship(describedby!, ids, keys!.many, viewOf(rel), site)]] : [];
  });
  const embedded = plan!.embeds.flatMap(({ rel, field, document, linked }, index): [string, Members][] => {
    const view = linked ? viewOf(rel) : undefined;
    const ids = item!.embeds[index]?.linked.map((inner) => idOfItem(inner, exchange) ?? '');
    return view && ids ? [[rel, relationship(document.schema, ids, field.many, view, site)]] : [];
  });
  return [...related, ...embedded];
}

export const idOf = (view: View, exchange: Exchange): string =>
  idOfItem(view.item!, exchange) ?? selfHrefOf(view) ?? '';

export function resourceObject(view: View, exchange: Exchange): Members {
  const { site, api } = exchange;
  const structural = structuralNamesOf(view.plan!, api.routes);
  const properties = Object.entries(view.data).filter(([name]) => !structural.includes(name));
  const relationships = relationshipsOf(view, exchange);
  const self = view.rels.find(({ rel }) => rel === 'self')?.links[0];
  const others = view.rels.filter(({ rel }) => rel !== 'self' && !relationships.some(([name]) => name === rel));
  const meta = [
    ...properties.filter(([name]) => RESERVED_MEMBERS.includes(name)),
    ...Object.entries({ etag: self?.etag, ...metaLinks(others, site), withheld: view.withheld }),
  ];
  return {
    type: view.schema.name,
    id: idOf(view, exchange),
    attributes: Object.fromEntries(properties.filter(([name]) => !RESERVED_MEMBERS.includes(name))),
    relationships: objectOf(relationships),
    links: self && { self: { href: self.href, describedby: schemaUrlOf(view.schema, site) } },
    meta: objectOf(meta.filter(([, value]) => value !== undefined)),
  };
}
