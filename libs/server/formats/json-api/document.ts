import type { Exchange } from '../../exchange/exchange.js';
import { allEmbedsOf } from '../../model/documents/all-documents.js';
import { PAGING_RELS } from '../../model/routes/results.js';
import { fromMembers } from '../../resolve/properties/members.js';
import type { Item, Listing, Resolved } from '../../resolve/resolved.js';
import { embedRelOf, plannedRelsOf, relsOfListing, selfHrefOf, withheldOf } from '../rels.js';
import { writeList, writeObject, writeOneOrMany, type Member } from '../writing.js';
import { includedIn } from './included.js';
import { metaLinks, schemaUrlOf } from './links.js';
import { writeResource } from './resource.js';

export const JSON_API = { version: '1.1' };
const TOP_LEVEL_RELS: readonly string[] = ['self', ...PAGING_RELS];

/** What has no URL of its own is no resource to JSON:API, so it can only be `meta`. */
const isResource = ({ document }: Item): boolean => document.self !== undefined;

const writeItem = (item: Item, exchange: Exchange): void =>
  isResource(item) ? writeResource(item, exchange) : writeObject(metaOf(item, exchange));

function metaOf(item: Item, exchange: Exchange): object {
  const { document, embeds, extraRels = [] } = item;
  const { site } = exchange;
  const embedded = allEmbedsOf(document).flatMap(({ rel, field }, index): Member[] => {
    const items = embeds[index]?.embedded;
    return items ? [[rel, () => writeOneOrMany(items, field.many, (inner) => writeItem(inner, exchange))]] : [];
  });
  const rels = [
    ...plannedRelsOf(document.links, item, site),
    ...extraRels.filter(({ rel }) => rel !== 'self'),
    ...document.embeds.flatMap((plan, index) => (embeds[index] && embedRelOf(plan, embeds[index].linked, site)) ?? []),
  ];
  const withheld = withheldOf(document.links, item, site);
  return {
    ...fromMembers(item.properties!),
    ...Object.fromEntries(embedded),
    ...(withheld && { withheld }),
    ...metaLinks(rels, site),
  };
}

/** The member `included`. A client that has asked for some gets it even if it is empty. */
function includedWith(primary: Item[], exchange: Exchange): (() => void) | undefined {
  const items = includedIn(primary, exchange);
  return items.length > 0 || exchange.embed
    ? () => writeList(items, (item) => writeResource(item, exchange))
    : undefined;
}

function ofItem(item: Item, exchange: Exchange): object {
  const { site } = exchange;
  const links = { self: selfHrefOf(item, site), describedby: schemaUrlOf(item.document.schema, site) };
  const write = (): void => writeItem(item, exchange);
  return isResource(item) ? { links, data: write, included: includedWith([item], exchange) } : { links, meta: write };
}

function ofListing(listing: Listing, exchange: Exchange): object {
  const { kind, items } = listing;
  const { site } = exchange;
  const rels = relsOfListing(listing, site);
  const topLevel = rels.filter(({ rel }) => (kind === 'list' ? TOP_LEVEL_RELS.includes(rel) : rel === 'self'));
  const links = {
    ...Object.fromEntries(topLevel.map(({ rel, links: [{ href }] }) => [rel, href])),
    describedby: schemaUrlOf(listing.schema, site),
  };
  const withheld = withheldOf(listing.plans, listing, site);
  const hasData = kind === 'list' && items.every(isResource);
  const writeItems = (): void => writeList(items, (item) => writeItem(item, exchange));
  const meta = (): void =>
    writeObject({
      ...listing.data,
      ...(kind === 'list' && !hasData && { item: writeItems }),
      ...(withheld && { withheld }),
      ...metaLinks(
        rels.filter((rel) => !topLevel.includes(rel)),
        site,
      ),
    });
  return hasData ? { links, data: writeItems, meta, included: includedWith(items, exchange) } : { links, meta };
}

export const writeDocument = (resolved: Resolved, exchange: Exchange): void =>
  writeObject({
    jsonapi: JSON_API,
    ...(resolved.kind === 'resource' ? ofItem(resolved.item, exchange) : ofListing(resolved, exchange)),
  });
