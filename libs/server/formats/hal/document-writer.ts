import { mapAll, memoized } from '../../../wire/index.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Site } from '../../exchange/site.js';
import type { DocumentPlan, EmbedPlan } from '../../model/model.js';
import { embeddedItems, isOnTrail, type Item, type Trail } from '../../resolve/embeds.js';
import { compileProperties } from '../../resolve/properties/compile-properties.js';
import { fragment, output } from '../../resolve/properties/output.js';
import { carriesTag, embedRel, extraRels, hasExtraRels, linksAt, type Position } from '../../resolve/resource-view.js';
import { stateOf, tagOfState } from '../../resolve/tags.js';
import { LinkText, linkWriter, writeRel, type LinkWriter } from './link-writer.js';

/** Writes a resource as HAL. `members` are its properties, where the caller has written them already. */
export type DocumentWriter = (item: Item, exchange: Exchange, holder?: Trail, members?: Buffer) => void;

const OPEN_LINKS = fragment(',"_links":{');
const OPEN_EMBEDDED = fragment('},"_embedded":{');
const CLOSE = fragment('}}');

function writeEmbedded({ rel, field, document }: EmbedPlan, items: Item[], exchange: Exchange, trail: Trail): void {
  const write = documentWriter(document, exchange, 'embedded');
  output.separate();
  output.string(rel);
  output.ascii(field.many ? ':[' : ':');
  items.forEach((item, index) => {
    if (index > 0) output.ascii(',');
    write(item, exchange, trail);
  });
  if (field.many) output.ascii(']');
}

/** Writes the links to what is embedded, and then opens `_embedded` and fills it, if anything is. */
function writeEmbeds(embeds: EmbedPlan[], exchange: Exchange, trail: Trail): void {
  output.withValue(
    mapAll(embeds, (plan) => embeddedItems(plan, trail.resource, exchange)),
    (found) => {
      const shown = embeds.flatMap((plan, index) => (found[index] ? { plan, items: found[index] } : []));
      for (const { plan, items } of shown) writeRel(embedRel(plan, items, exchange));
      let isOpen = false;
      for (const { plan, items } of shown) {
        // A resource inside itself is only linked.
        const fresh = items.filter(({ resource }) => !isOnTrail(trail, resource));
        if (fresh.length === 0 && !plan.field.many) continue;
        if (!isOpen) output.fixed(OPEN_EMBEDDED);
        isOpen = true;
        writeEmbedded(plan, fresh, exchange, trail);
      }
    },
  );
}

function selfWriters(document: DocumentPlan, exchange: Exchange, position: Position): LinkWriter[] {
  if (!document.self) return [];
  const text = new LinkText(document.self, exchange.site);
  if (!carriesTag(exchange, position)) return [({ self }): void => self && text.write(self)];
  return [
    ({ self, resource }): void =>
      self && output.withValue(stateOf(document, resource), (state) => text.write(self, { etag: tagOfState(state) })),
  ];
}

function compile(document: DocumentPlan, first: Exchange, position: Position): DocumentWriter {
  const { site } = first;
  const { embeds } = document;
  const head = fragment(`{"$schema":${JSON.stringify(site.schemaUrl(document.schema))}`);
  const writeProperties = compileProperties(document.shape);
  const links = [
    ...selfWriters(document, first, position),
    ...linksAt(document, position).map((plan) => linkWriter(plan, document, site)),
  ];
  if (hasExtraRels(document, position)) {
    links.push((item, exchange) =>
      output.withValue(extraRels(document, item, exchange), (rels) => rels.forEach(writeRel)),
    );
  }

  return (item, exchange, holder, members) => {
    output.fixed(head);
    if (members) output.again(members);
    else writeProperties(item.resource);
    output.fixed(OPEN_LINKS);
    for (let index = 0; index < links.length; index++) links[index](item, exchange);
    if (embeds.length > 0) writeEmbeds(embeds, exchange, { resource: item.resource, holder });
    output.fixed(CLOSE);
  };
}

/** Kept with the site, whose URLs are in their fixed text, so they are forgotten with it. */
const writersOf = memoized((_site: Site) =>
  memoized((_document: DocumentPlan): Partial<Record<Position, DocumentWriter>> => ({})),
);

export function documentWriter(document: DocumentPlan, exchange: Exchange, position: Position): DocumentWriter {
  return (writersOf(exchange.site)(document)[position] ??= compile(document, exchange, position));
}
