import type { Withheld } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Site } from '../exchange/site.js';
import { allEmbedsOf } from '../model/documents/all-documents.js';
import type { DocumentPlan, NamedSchema } from '../model/model.js';
import { fromMembers } from '../resolve/properties/written-properties.js';
import type { Item, Listing, Rel, Resolved } from '../resolve/resolved.js';
import { embedRelOf, plannedRelsOf, selfRelsOf, withheldOf } from './rels.js';

/** A resolved document as plain values, for the formats that build objects. */
export interface View {
  kind: Resolved['kind'];
  schema: NamedSchema;
  /** For a resource. */
  plan?: DocumentPlan;
  item?: Item;
  data: Record<string, unknown>;
  rels: Rel[];
  withheld: Record<string, Withheld> | undefined;
  embedded: { rel: string; many: boolean; views: View[] }[];
}

export const selfHrefOf = ({ rels }: View): string | undefined => rels.find(({ rel }) => rel === 'self')?.links[0].href;

function itemView(item: Item, exchange: Exchange): View {
  const { document } = item;
  const { site } = exchange;
  const embeds = allEmbedsOf(document).flatMap((plan, index) =>
    item.embeds[index] ? { plan, ...item.embeds[index] } : [],
  );
  const embedRels = embeds.flatMap(({ plan, linked }) => embedRelOf(plan, linked, site) ?? []);
  return {
    kind: 'resource',
    schema: document.schema,
    plan: document,
    item,
    data: fromMembers(item.properties!),
    rels: [
      ...selfRelsOf(item, site),
      ...plannedRelsOf(document.links, item, site),
      ...(item.extraRels ?? []),
      ...embedRels,
    ],
    withheld: withheldOf(document.links, item, site),
    embedded: embeds
      .filter(({ embedded }) => embedded)
      .map(({ plan, embedded }) => ({
        rel: plan.rel,
        many: plan.field.many,
        views: embedded!.map((inner) => itemView(inner, exchange)),
      })),
  };
}

/** A list or the root, without any items. */
export function frameOf(listing: Listing, site: Site): View {
  const { kind, schema, data, firstRels, plans, lastRels } = listing;
  return {
    kind,
    schema,
    data,
    rels: [...firstRels, ...plannedRelsOf(plans, listing, site), ...lastRels],
    withheld: withheldOf(plans, listing, site),
    embedded: [],
  };
}

export function viewOf(resolved: Resolved, exchange: Exchange): View {
  if (resolved.kind === 'resource') return itemView(resolved.item, exchange);
  const frame = frameOf(resolved, exchange.site);
  if (resolved.kind === 'root') return frame;
  return {
    ...frame,
    embedded: [{ rel: 'item', many: true, views: resolved.items.map((item) => itemView(item, exchange)) }],
  };
}
