import { mapAll, then, type MaybePromise } from '../../wire/index.js';
import type { Caller } from '../exchange/exchange.js';
import { keyText } from '../exchange/place.js';
import type { DocumentPlan, EmbedPlan, LinkPlan } from '../model/model.js';
import { embeddedItems, isOnTrail, type Item, type Trail } from './embeds.js';
import { fixedMembers } from './link.js';
import { plainProperties } from './properties/index.js';
import { extraRelsOf, isPresent, relsOf } from './rels.js';
import { stateOf, tagOfState } from './tags.js';
import { relView, type RelView, type View } from './view.js';

/** `deleted`: what a DELETE returns, which can no longer be acted on. */
export type Position = 'top' | 'embedded' | 'deleted';

export const linksAt = ({ links }: DocumentPlan, position: Position): LinkPlan[] =>
  position === 'deleted' ? links.filter(({ keys }) => keys) : links;

export const hasExtraRels = ({ resource }: DocumentPlan, position: Position): boolean =>
  position !== 'deleted' && resource?.options.links !== undefined;

export function extraRels(
  { resource, links, embeds }: DocumentPlan,
  item: Item,
  caller: Caller,
): MaybePromise<RelView[]> {
  return extraRelsOf(resource!, item.resource, ['self', ...[...links, ...embeds].map(({ rel }) => rel)], caller);
}

/** An embedded resource has no `ETag` header, so its self carries the tag where writes need one. */
export const carriesTag = ({ api }: Pick<Caller, 'api'>, position: Position): boolean =>
  position === 'embedded' && api.settings.requireIfMatch;

function selfRel(document: DocumentPlan, item: Item, caller: Caller, position: Position): MaybePromise<RelView[]> {
  const { self } = document;
  if (!self || !item.self) return [];
  const link = { href: caller.site.hrefBase + item.self.stem + self.address.tail, ...fixedMembers(self, caller.site) };
  const state = carriesTag(caller, position) ? stateOf(document, item.resource) : undefined;
  return then(state, (known) => [relView('self', known ? { ...link, etag: tagOfState(known) } : link, self)]);
}

const idOf = ({ key }: DocumentPlan, { resource }: Item, caller: Caller): string | undefined =>
  key && keyText(key.read(resource), caller);

export function embedRel(
  { rel, field, document, linked }: EmbedPlan,
  items: Item[],
  caller: Caller,
): RelView | undefined {
  const links = items.flatMap(({ self }) =>
    self ? { href: caller.site.hrefBase + self.stem + document.self!.address.tail } : [],
  );
  const ids = items.map((item) => idOf(document, item, caller) ?? '');
  return linked && (field.many || links.length > 0) ? { rel, many: field.many, links, ids } : undefined;
}

type Embedding = { link?: RelView; embedded?: View['embedded'][number] };

function embedding(plan: EmbedPlan, caller: Caller, trail: Trail): MaybePromise<Embedding> {
  const { rel, field, document } = plan;
  return then(embeddedItems(plan, trail.resource, caller), (items) => {
    if (!items) return {};
    // A resource inside itself is only linked.
    const fresh = items.filter(({ resource }) => !isOnTrail(trail, resource));
    return then(
      mapAll(fresh, (item) => resourceView(document, item, caller, 'embedded', trail)),
      (views) => ({
        link: embedRel(plan, items, caller),
        embedded: field.many || views.length > 0 ? { rel, many: field.many, views } : undefined,
      }),
    );
  });
}

/** The plain way to a resource's document, which every format but HAL takes. */
export function resourceView(
  document: DocumentPlan,
  item: Item,
  caller: Caller,
  position: Position,
  holder?: Trail,
): MaybePromise<View> {
  const { resource } = item;
  const steps = [
    (): unknown => plainProperties(document.shape, resource),
    (): unknown => selfRel(document, item, caller, position),
    (): unknown => relsOf(linksAt(document, position), item, caller),
    (): unknown => (hasExtraRels(document, position) ? extraRels(document, item, caller) : []),
    (): unknown => mapAll(document.embeds, (plan) => embedding(plan, caller, { resource, holder })),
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
        id: idOf(document, item, caller),
        data,
        rels: [...self, ...planned, ...extra, ...embeddings.map(({ link }) => link).filter(isPresent)],
        embedded: embeddings.map(({ embedded }) => embedded).filter(isPresent),
      };
    },
  );
}
