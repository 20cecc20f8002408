import { memoized } from '../../../wire/index.js';
import type { Site } from '../../exchange/site.js';
import { allEmbedsOf } from '../../model/documents/all-documents.js';
import type { DocumentPlan } from '../../model/model.js';
import { fragment, output } from '../../resolve/properties/output.js';
import type { Item } from '../../resolve/resolved.js';
import { embedRelOf, tagMemberOf, withheldOf } from '../rels.js';
import type { View } from '../view.js';
import { LinkText, linkWriter, writeRel } from './link-writer.js';

type ItemWriter = (item: Item) => void;

const [COMMA, OPEN_LIST, CLOSE_LIST] = [0x2c, 0x5b, 0x5d];
const OPEN_LINKS = fragment(',"_links":{');
const OPEN_EMBEDDED = fragment('},"_embedded":{');
const CLOSE = fragment('}}');

/** Writes the links to what is embedded, and then opens `_embedded` and fills it, if anything is. */
function writeEmbeds({ document, embeds }: Item, site: Site): void {
  for (let index = 0; index < document.embeds.length; index++)
    if (embeds[index]) writeRel(embedRelOf(document.embeds[index], embeds[index]!.linked, site));
  const plans = allEmbedsOf(document);
  let isOpen = false;
  for (let index = 0; index < embeds.length; index++) {
    const { rel, field } = plans[index];
    const items = embeds[index]?.embedded;
    if (!items) continue;
    if (!isOpen) output.fixed(OPEN_EMBEDDED);
    isOpen = true;
    output.separate();
    output.string(rel);
    output.ascii(':');
    if (field.many) writeItems(items, site);
    else writeItem(items[0], site);
  }
}

/** Closes `_links` or `_embedded`, and then the document. */
export function closeDocument(withheld: View['withheld']): void {
  if (withheld) output.json(`},"_withheld":${JSON.stringify(withheld)}}`);
  else output.fixed(CLOSE);
}

function compile(document: DocumentPlan, site: Site): ItemWriter {
  const start = fragment(`{"$schema":${JSON.stringify(site.schemaUrl(document.schema))}`);
  const self = document.self && new LinkText(document.self, site);
  const links = document.links.map((plan) => linkWriter(plan, site));
  return (item) => {
    output.fixed(start);
    output.copy(item.properties!);
    output.fixed(OPEN_LINKS);
    if (item.self) self!.write(item.self, tagMemberOf(item));
    for (let index = 0; index < links.length; index++) links[index](item.links[index]);
    item.extraRels?.forEach(writeRel);
    if (item.embeds.length > 0) writeEmbeds(item, site);
    closeDocument(item.hasReasons ? withheldOf(document.links, item, site) : undefined);
  };
}

/** Kept with the site, whose URLs are in their fixed text, so they are forgotten with it. */
const writersOf = memoized((site: Site) => memoized((document: DocumentPlan) => compile(document, site)));

export const writeItem = (item: Item, site: Site): void => writersOf(site)(item.document)(item);

export function writeItems(items: Item[], site: Site): void {
  let document: DocumentPlan | undefined;
  let write: ItemWriter | undefined;
  output.byte(OPEN_LIST);
  for (let index = 0; index < items.length; index++) {
    if (index > 0) output.byte(COMMA);
    if (items[index].document !== document) write = writersOf(site)((document = items[index].document));
    write!(items[index]);
  }
  output.byte(CLOSE_LIST);
}
