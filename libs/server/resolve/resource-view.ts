import { mapAll, then, type MaybePromise } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { keyText } from '../exchange/place.js';
import { relView, type RelView, type View } from '../formats/view.js';
import type { DocumentPlan, EmbedPlan, LinkPlan } from '../model/model.js';
import { embeddedItems, isOnTrail, type Item, type Trail } from './embeds.js';
import { fixedMembers } from './link.js';
import { plainProperties } from './properties/plain-properties.js';
import { extraRelsOf, isPresent, relsOf } from './rels.js';
import { stateOf, tagOfState } from './tags.js';

/** `deleted`: what a DELETE returns, which can no longer be acted on. */
export type Position = 'top' | 'embedded' | 'deleted';

export const linksAt = ({ links }: DocumentPlan, position: Position): LinkPlan[] =>
  position === 'deleted' ? links.filter(({ keys }) => keys) : links;

export const hasExtraRels = ({ resource }: DocumentPlan, position: Position): boolean =>
  position !== 'deleted' && resource?.options.links !== undefined;

export function extraRels(
  { resource, links, embeds }: DocumentPlan,
  item: Item,
  exchange: Exchange,
): MaybePromise<RelView[]> {
  return extraRelsOf(resource!, item.resource, ['self', ...[...links, ...embeds].map(({ rel }) => rel)], exchange);
}

/** An embedded resource has no `ETag` header, so its self carries the tag where writes need one. */
export const carriesTag = ({ api }: Pick<Exchange, 'api'>, position: Position): boolean =>
  position === 'embedded' && api.settings.requireIfMatch;

function selfRel(document: DocumentPlan, item: Item, exchange: Exchange, position: Position): MaybePromise<RelView[]> {
  const { self } = document;
  if (!self || !item.self) return [];
  const link = {
    href: exchange.site.hrefBase + item.self.head + self.address.tail,
    ...fixedMembers(self, exchange.site),
  };
  const state = carriesTag(exchange, position) ? stateOf(document, item.resource) : undefined;
  return then(state, (known) => [relView('self', known ? { ...link, etag: tagOfState(known) } : link, self)]);
}

const idOf = ({ key }: DocumentPlan, { resource }: Item, exchange: Exchange): string | undefined =>
  key && keyText(key.read(resource), exchange);

export function embedRel(
  { rel, field, document, linked }: EmbedPlan,
  items: Item[],
  exchange: Exchange,
): RelView | undefined {
  const links = items.flatMap(({ self }) =>
    self ? { href: exchange.site.hrefBase + self.head + document.self!.address.tail } : [],
  );
  const ids = items.map((item) => idOf(document, item, exchange) ?? '');
  return linked && (field.many || links.length > 0) ? { rel, many: field.many, links, ids } : undefined;
}

type Embedding = { link?: RelView; embedded?: View['embedded'][number] };

function embedding(plan: EmbedPlan, exchange: Exchange, trail: Trail): MaybePromise<Embedding> {
  const { rel, field, document } = plan;
  return then(embeddedItems(plan, trail.resource, exchange), (items) => {
    if (!items) return {};
    // A resource inside itself is only linked.
    const fresh = items.filter(({ resource }) => !isOnTrail(trail, resource));
    return then(
      mapAll(fresh, (item) => resourceView(document, item, exchange, 'embedded', trail)),
      (views) => ({
        link: embedRel(plan, items, exchange),
        embedded: field.many || views.length > 0 ? { rel, many: field.many, views } : undefined,
      }),
    );
  });
}

/** The plain way to a resource's document, which every format but HAL takes. */
export function resourceView(
  document: DocumentPlan,
  item: Item,
  exchange: Exchange,
  position: Position,
  holder?: Trail,
): MaybePromise<View> {
  const { resource } = item;
  const steps = [
    (): unknown => plainProperties(document.shape, resource),
    (): unknown => selfRel(document, item, exchange, position),
    (): unknown => relsOf(linksAt(document, position), item, exchange),
    (): unknown => (hasExtraRels(document, position) ? extraRels(document, item, exchange) : []),
    (): unknown => mapAll(document.embeds, (plan) => embedding(plan, exchange, { resource, holder })),
  ];
  return then(
    mapAll(steps, (step) => step()),
    (parts) => {
      const [data, self, planned, extra, embeddings] = parts as [
        View['data'],
        RelView[],
        RelView[],
        RelView[],
        Embedding[],
      ];
      return {
        kind: 'resource',
        schema: document.schema,
        plan: document,
        id: idOf(document, item, exchange),
        data,
        rels: [...self, ...planned, ...extra, ...embeddings.map(({ link }) => link).filter(isPresent)],
        embedded: embeddings.map(({ embedded }) => embedded).filter(isPresent),
      };
    },
  );
}
