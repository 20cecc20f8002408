import type { Exchange } from '../../exchange/exchange.js';
import type { Site } from '../../exchange/site.js';
import type { DocumentPlan } from '../../model/model.js';
import { fragment, output } from '../../resolve/properties/output.js';
import type { Item } from '../../resolve/resolved.js';
import { linkWriter, writeRel } from '../link-writer.js';
import { embedRelOf } from '../rels.js';
import { writeList } from '../writing.js';
import { idOfItem, relatedTypeOf } from './ids.js';
import { asOnlyLink } from './links.js';

/** By the index of its link plan, the ids of each `@Related` property that the document shows. */
export type RelatedIds = (string[] | undefined)[];

type RelationshipsWriter = (item: Item, related: RelatedIds, exchange: Exchange) => void;

const OPEN_RELATIONSHIPS = fragment('"relationships":{');

/** Opens a relationship, and writes its `data`. */
function linkageWriter(rel: string, type: string, many: boolean): (ids: string[]) => void {
  const opening = fragment(`${JSON.stringify(rel)}:{"data":`);
  const beforeId = fragment(`{"type":${JSON.stringify(type)},"id":`);
  function writeIdentifier(id: string): void {
    output.fixed(beforeId);
    output.string(id);
    output.ascii('}');
  }
  return (ids) => {
    output.next(opening);
    if (many) writeList(ids, writeIdentifier);
    else if (ids.length > 0) writeIdentifier(ids[0]);
    else output.ascii('null');
  };
}

const relatedWriters = ({ links }: DocumentPlan, site: Site): RelationshipsWriter[] =>
  links.flatMap((plan, index): RelationshipsWriter[] => {
    const { rel, keys, describedby } = plan;
    if (!keys) return [];
    const writeLinkage = linkageWriter(rel, relatedTypeOf(plan), keys.many);
    const writeLink = keys.many ? undefined : linkWriter(plan, site, asOnlyLink('related', describedby));
    const write: RelationshipsWriter = (item, related) => {
      if (!related[index]) return;
      writeLinkage(related[index]);
      writeLink?.(item.links[index]);
      output.ascii('}');
    };
    return [write];
  });

const embeddedWriters = ({ embeds }: DocumentPlan, site: Site): RelationshipsWriter[] =>
  embeds.map((plan, index) => {
    const writeLinkage = linkageWriter(plan.rel, plan.document.schema.name, plan.field.many);
    const asRelated = asOnlyLink('related', plan.document.schema);
    return (item, _related, exchange) => {
      const items = item.embeds[index]?.linked;
      const rel = items && embedRelOf(plan, items, site);
      if (!rel) return;
      writeLinkage(items.map((inner) => idOfItem(inner, exchange) ?? ''));
      writeRel(rel, site, asRelated);
      output.ascii('}');
    };
  });

/** Writes the member `relationships`, where a resource has any. */
export function relationshipsWriter(document: DocumentPlan, site: Site): RelationshipsWriter {
  const writers = [...relatedWriters(document, site), ...embeddedWriters(document, site)];
  return (item, related, exchange) => {
    const start = output.openOptional(OPEN_RELATIONSHIPS);
    for (const write of writers) write(item, related, exchange);
    output.closeOptional(start);
  };
}
