import { MEDIA_TYPES, type Link, type Members } from '../../../wire/index.js';
import type { Site } from '../../exchange/site.js';
import type { LinkPlan, NamedSchema } from '../../model/model.js';
import { resultSchemaOf, schemaIn } from '../../model/routes/result-types.js';
import type { Rel } from '../../resolve/resolved.js';
import type { Member } from '../writing.js';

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

export function asLinkObjects({ rel, many, links, plan }: Rel, site: Site): Member {
  const objects = links.map((link) => linkObject(link, plan, site));
  return [rel, many ? objects : objects[0]];
}

export const isAction = ({ links }: Rel): boolean => links[0]?.method !== undefined;

/** JSON:API has no place for actions, and allows only a few rels in `links`. The rest go under `meta`. */
export function metaLinks(rels: Rel[], site: Site): { actions?: Members; links?: Members } {
  const spell = (rel: Rel): Member => asLinkObjects(rel, site);
  return {
    actions: objectOf(rels.filter(isAction).map(spell)),
    links: objectOf(rels.filter((rel) => !isAction(rel)).map(spell)),
  };
}

/** The member `links` of a resource object or a relationship, which holds one link under this name. */
export const asOnlyLink =
  (name: 'self' | 'related', schema: NamedSchema | undefined) =>
  ({ many, links }: Rel, site: Site): Member | undefined =>
    many ? undefined : ['links', { [name]: { href: links[0].href, describedby: schemaUrlOf(schema, site) } }];
