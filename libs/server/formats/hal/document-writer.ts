import type { Site } from '../../exchange/site.js';
import { allEmbedsOf } from '../../model/documents/all-documents.js';
import type { DocumentPlan } from '../../model/model.js';
import { fragment, output, type Span } from '../../resolve/properties/output.js';
import type { Item, Listing, Rel, Resolved } from '../../resolve/resolved.js';
import { LinkText, linkWriter, writeRel } from '../link-writer.js';
import { embedRelOf, relsOfListing, tagMemberOf, withheldOf } from '../rels.js';
import { bySiteAndPlan, writeList, writeMember, writeObject, writeOneOrMany, type Member } from '../writing.js';

export type ItemWriter = (item: Item) => void;

/** What a format that builds on HAL does differently. The first two are called once for each site and plan. */
export interface Dialect {
  /** Writes a resource's members up to `_links`, in place of its `dataWriter`. */
  startOf?(document: DocumentPlan, site: Site): ItemWriter;
  /** Writes members after all of HAL's. */
  endOf?(document: DocumentPlan, site: Site): ItemWriter;
  /** The members of a list or the root, from HAL's. */
  listingOf?(members: object, listing: Listing, rels: Rel[], site: Site): object;
}

const OPEN_LINKS = fragment(',"_links":{');
const OPEN_EMBEDDED = fragment('"_embedded":{');

const asLinks = ({ rel, many, links }: Rel): Member => [rel, many ? links : links[0]];

/** Writes `$schema`, and copies the properties. */
export function dataWriter(document: DocumentPlan, site: Site): (properties: Span) => void {
  const schema = fragment(`"$schema":${JSON.stringify(site.schemaUrl(document.schema))}`);
  return (properties) => {
    output.next(schema);
    output.copy(properties);
  };
}

function linksWriter(document: DocumentPlan, site: Site): ItemWriter {
  const self = document.self && new LinkText(document.self, site, asLinks);
  const links = document.links.map((plan) => linkWriter(plan, site, asLinks));
  return (item) => {
    output.fixed(OPEN_LINKS);
    if (item.self) self!.write(item.self, tagMemberOf(item));
    for (let index = 0; index < links.length; index++) links[index](item.links[index]);
    if (item.extraRels) for (const rel of item.extraRels) writeRel(rel, site, asLinks);
    for (let index = 0; index < document.embeds.length; index++) {
      const embedding = item.embeds[index];
      if (embedding) writeRel(embedRelOf(document.embeds[index], embedding.linked, site), site, asLinks);
    }
    output.ascii('}');
  };
}

function writeEmbedded({ document, embeds }: Item, writeItem: ItemWriter): void {
  const start = output.openOptional(OPEN_EMBEDDED);
  allEmbedsOf(document).forEach(({ rel, field }, index) => {
    const items = embeds[index]?.embedded;
    if (items) writeMember(rel, () => writeOneOrMany(items, field.many, writeItem));
  });
  output.closeOptional(start);
}

/** Gives the function that writes documents in HAL, or in a dialect of it. */
export function halWriter(dialect: Dialect = {}): (resolved: Resolved, site: Site) => Buffer {
  const writerOf = bySiteAndPlan((document, site): ItemWriter => {
    const writeData = dataWriter(document, site);
    const writeStart = dialect.startOf?.(document, site) ?? ((item) => writeData(item.properties!));
    const writeLinks = linksWriter(document, site);
    const writeEnd = dialect.endOf?.(document, site);
    const writeInner = itemWriter(site);
    return (item) => {
      output.ascii('{');
      writeStart(item);
      writeLinks(item);
      if (item.embeds.length > 0) writeEmbedded(item, writeInner);
      writeMember('_withheld', withheldOf(document.links, item, site));
      writeEnd?.(item);
      output.ascii('}');
    };
  });

  function itemWriter(site: Site): ItemWriter {
    return (item) => writerOf(item.document, site)(item);
  }

  function writeListing(listing: Listing, site: Site): void {
    const rels = relsOfListing(listing, site);
    const writeItems = (): void => writeList(listing.items, itemWriter(site));
    const members = {
      $schema: site.schemaUrl(listing.schema),
      ...listing.data,
      _links: Object.fromEntries(rels.map(asLinks)),
      _embedded: listing.kind === 'list' ? () => writeObject({ item: writeItems }) : undefined,
      _withheld: withheldOf(listing.plans, listing, site),
    };
    writeObject(dialect.listingOf?.(members, listing, rels, site) ?? members);
  }

  return (resolved, site) =>
    output.collect(() =>
      resolved.kind === 'resource' ? itemWriter(site)(resolved.item) : writeListing(resolved, site),
    );
}
