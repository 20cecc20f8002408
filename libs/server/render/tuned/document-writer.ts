import { mapAll, memoized } from '../../../wire/index.js';
import type { Caller } from '../../exchange/exchange.js';
import type { Site } from '../../exchange/site.js';
import type { DocumentPlan, EmbedPlan } from '../../model/model.js';
import { embeddedItems, isOnTrail, type Item, type Trail } from '../embeds.js';
import { fragment, output } from '../output.js';
import { compileProperties } from '../properties/index.js';
import { carriesTag, embedRel, extraRels, hasExtraRels, linksAt, type Position } from '../resource-view.js';
import { stateOf, tagOfState } from '../tags.js';
import { LinkText, linkWriter, writeRel, type LinkWriter } from './link-writer.js';

/** Writes a resource as HAL. `members` are its properties, where the caller has written them already. */
export type DocumentWriter = (item: Item, caller: Caller, holder?: Trail, members?: Buffer) => void;

const OPEN_LINKS = fragment(',"_links":{');
const OPEN_EMBEDDED = fragment('},"_embedded":{');
const CLOSE = fragment('}}');

function writeEmbedded({ rel, field, document }: EmbedPlan, items: Item[], caller: Caller, trail: Trail): void {
  const write = documentWriter(document, caller, 'embedded');
  output.separate();
  output.string(rel);
  output.ascii(field.many ? ':[' : ':');
  items.forEach((item, index) => {
    if (index > 0) output.ascii(',');
    write(item, caller, trail);
  });
  if (field.many) output.ascii(']');
}

/** Writes the links to what is embedded, and then opens `_embedded` and fills it, if anything is. */
function writeEmbeds(embeds: EmbedPlan[], caller: Caller, trail: Trail): void {
  output.withValue(
    mapAll(embeds, (plan) => embeddedItems(plan, trail.resource, caller)),
    (found) => {
      const shown = embeds.flatMap((plan, index) => (found[index] ? { plan, items: found[index] } : []));
      for (const { plan, items } of shown) writeRel(embedRel(plan, items, caller));
      let isOpen = false;
      for (const { plan, items } of shown) {
        // A resource inside itself is only linked.
        const fresh = items.filter(({ resource }) => !isOnTrail(trail, resource));
        if (fresh.length === 0 && !plan.field.many) continue;
        if (!isOpen) output.fixed(OPEN_EMBEDDED);
        isOpen = true;
        writeEmbedded(plan, fresh, caller, trail);
      }
    },
  );
}

function selfWriters(document: DocumentPlan, caller: Caller, position: Position): LinkWriter[] {
  if (!document.self) return [];
  const text = new LinkText(document.self, caller.site);
  if (!carriesTag(caller, position)) return [({ self }): void => self && text.write(self)];
  return [
    ({ self, resource }): void =>
      self && output.withValue(stateOf(document, resource), (state) => text.write(self, { etag: tagOfState(state) })),
  ];
}

function compile(document: DocumentPlan, first: Caller, position: Position): DocumentWriter {
  const { site } = first;
  const { embeds } = document;
  const head = fragment(`{"$schema":${JSON.stringify(site.schemaUrl(document.schema))}`);
  const writeProperties = compileProperties(document.shape);
  const links = [
    ...selfWriters(document, first, position),
    ...linksAt(document, position).map((plan) => linkWriter(plan, document, site)),
  ];
  if (hasExtraRels(document, position)) {
    links.push((item, caller) => output.withValue(extraRels(document, item, caller), (rels) => rels.forEach(writeRel)));
  }

  return (item, caller, holder, members) => {
    output.fixed(head);
    if (members) output.again(members);
    else writeProperties(item.resource);
    output.fixed(OPEN_LINKS);
    for (let index = 0; index < links.length; index++) links[index](item, caller);
    if (embeds.length > 0) writeEmbeds(embeds, caller, { resource: item.resource, holder });
    output.fixed(CLOSE);
  };
}

/** Kept with the site, whose URLs are in their fixed text, so they are forgotten with it. */
const writersOf = memoized((_site: Site) =>
  memoized((_document: DocumentPlan): Partial<Record<Position, DocumentWriter>> => ({})),
);

export function documentWriter(document: DocumentPlan, caller: Caller, position: Position): DocumentWriter {
  return (writersOf(caller.site)(document)[position] ??= compile(document, caller, position));
}
