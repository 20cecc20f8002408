import type { Exchange } from '../../exchange/exchange.js';
import type { Site } from '../../exchange/site.js';
import type { DocumentPlan } from '../../model/model.js';
import { memberSplitter, parseMembers, textIn } from '../../resolve/properties/members.js';
import { fragment, output } from '../../resolve/properties/output.js';
import type { Item } from '../../resolve/resolved.js';
import { LinkText, linkWriter, writeRel } from '../link-writer.js';
import { selfHrefOf, tagMemberOf, withheldOf } from '../rels.js';
import { bySiteAndPlan, writeMember } from '../writing.js';
import { compositeKeyOf, idOfItem, relatedIds } from './ids.js';
import { asLinkObjects, asOnlyLink, isAction } from './links.js';
import { relationshipsWriter, type RelatedIds } from './relationships.js';
import { RESERVED_MEMBERS, structuralNamesOf } from './schemas.js';

const OPEN_ATTRIBUTES = fragment(',"attributes":{');
const OPEN_META = fragment('"meta":{');

export const idOf = (item: Item, exchange: Exchange): string =>
  idOfItem(item, exchange) ?? selfHrefOf(item, exchange.site) ?? '';

/** Writes `meta.actions` or `meta.links`: the links that are neither self nor in a relationship. */
function metaLinksWriter(
  name: 'actions' | 'links',
  { links }: DocumentPlan,
  site: Site,
): (item: Item, related: RelatedIds) => void {
  const opening = fragment(`"${name}":{`);
  const wantsActions = name === 'actions';
  const writers = links.map((plan) =>
    (plan.target.method !== 'GET') === wantsActions ? linkWriter(plan, site, asLinkObjects) : undefined,
  );
  return (item, related) => {
    const start = output.openOptional(opening);
    for (let index = 0; index < writers.length; index++) if (!related[index]) writers[index]?.(item.links[index]);
    for (const rel of item.extraRels ?? []) if (isAction(rel) === wantsActions) writeRel(rel, site, asLinkObjects);
    output.closeOptional(start);
  };
}

const writerOf = bySiteAndPlan((document, site) => {
  const { routes } = site.api;
  const structural = structuralNamesOf(document, routes);
  const reserved = RESERVED_MEMBERS.filter((name) => !structural.includes(name));
  const split = memberSplitter([...structural, ...reserved]);
  // A composite id may be made of attributes too.
  const readsAll = document.links.some(({ keys, target }) => keys && compositeKeyOf(target, routes));
  const beforeId = fragment(`{"type":${JSON.stringify(document.schema.name)},"id":`);
  const writeRelationships = relationshipsWriter(document, site);
  const self = document.self && new LinkText(document.self, site, asOnlyLink('self', document.schema));
  const writeActions = metaLinksWriter('actions', document, site);
  const writeLinks = metaLinksWriter('links', document, site);

  return (item: Item, exchange: Exchange): void => {
    const text = textIn(item.properties!);
    const { named, others: attributes } = split(text);
    const data = parseMembers(readsAll ? text : named);
    const related = document.links.map((link) => relatedIds(link, item, data, exchange));

    output.fixed(beforeId);
    output.string(idOf(item, exchange));
    output.fixed(OPEN_ATTRIBUTES);
    output.json(attributes.slice(1));
    output.ascii('}');
    writeRelationships(item, related, exchange);
    if (item.self) self!.write(item.self);

    const start = output.openOptional(OPEN_META);
    for (const name of reserved) writeMember(name, data[name]);
    writeMember('etag', item.self && tagMemberOf(item)?.etag);
    writeActions(item, related);
    writeLinks(item, related);
    writeMember('withheld', withheldOf(document.links, item, site));
    output.closeOptional(start);
    output.ascii('}');
  };
});

/** Writes a resource object. */
export const writeResource = (item: Item, exchange: Exchange): void =>
  writerOf(item.document, exchange.site)(item, exchange);
