import { mapAll, then, type Link, type MaybePromise } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import { hrefBuilder } from '../exchange/href-builder.js';
import { locate } from '../exchange/place.js';
import type { RelView } from '../formats/view.js';
import type { LinkPlan, Resource } from '../model/model.js';
import { offerOf, type Subject } from '../policy/offer.js';
import { fixedMembers, offeredMembers } from './link.js';

export const isPresent = <T>(value: T | null | undefined): value is T => value !== undefined && value !== null;

/** The items of a property that is declared as several. */
export const itemsOf = (value: unknown): unknown[] =>
  (Array.isArray(value) || value instanceof Set ? [...(value as Iterable<unknown>)] : [value]).filter(isPresent);

function linkOf(plan: LinkPlan, subject: Subject, exchange: Exchange, key?: unknown): MaybePromise<Link | undefined> {
  const { site } = exchange;
  const place = locate(plan.address, subject.resource, exchange, key);
  if (!place) return undefined;
  return then(
    offerOf(plan.target, subject, place, exchange),
    (offer) =>
      offer && {
        href: site.hrefBase + place.head + plan.address.tail,
        ...fixedMembers(plan, site, place.params),
        ...offeredMembers(plan.target, offer, exchange),
      },
  );
}

/** A rel's links for this caller; undefined where it is withheld. */
export function relOf(plan: LinkPlan, subject: Subject, exchange: Exchange): MaybePromise<RelView | undefined> {
  const { rel, keys } = plan;
  const many = keys?.many ?? false;
  const withKeys = (held: unknown): MaybePromise<RelView | undefined> => {
    if (keys && !isPresent(held)) return undefined;
    const made = mapAll(many ? itemsOf(held) : [held], (key) => linkOf(plan, subject, exchange, key));
    return then(made, (all) => {
      const links = all.filter(isPresent);
      return many || links.length > 0 ? { rel, many, links, plan } : undefined;
    });
  };
  return then(keys?.read(subject.resource!), withKeys);
}

export function relsOf(plans: readonly LinkPlan[], subject: Subject, exchange: Exchange): MaybePromise<RelView[]> {
  return then(
    mapAll(plans, (plan) => relOf(plan, subject, exchange)),
    (rels) => rels.filter(isPresent),
  );
}

/** The links from `@Hal`'s `links` function. */
export function extraRelsOf(
  source: Resource,
  resource: object | undefined,
  taken: readonly string[],
  exchange: Exchange,
): MaybePromise<RelView[]> {
  const href = hrefBuilder(exchange.api, exchange.site.hrefBase, source.version);
  const where = `the links function of ${source.controller.name}`;
  return then(source.options.links?.({ resource, user: exchange.user, href }), (given) =>
    Object.entries(given ?? {}).flatMap(([rel, value]): RelView[] => {
      if (!isPresent(value)) return [];
      if (taken.includes(rel))
        throw exchange.mistake(`${where} gives the rel "${rel}", which the document already has.`, 'Give it another.');
      const links = [value]
        .flat()
        .filter(isPresent)
        .map((link) => (typeof link === 'string' ? { href: link } : link));
      if (links.some((link) => typeof link.href !== 'string'))
        throw exchange.mistake(`${where} gives "${rel}" no href.`, 'Return a string, or { href }.');
      return [{ rel, many: Array.isArray(value), links }];
    }),
  );
}
