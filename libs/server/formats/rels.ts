import type { Withheld } from '../../wire/index.js';
import { Place } from '../exchange/place.js';
import type { Site } from '../exchange/site.js';
import { tagOfState } from '../exchange/tags.js';
import type { EmbedPlan, LinkPlan } from '../model/model.js';
import { fixedMembers, wordsOf } from '../resolve/link-members.js';
import {
  isWithholding,
  LinkWithTerms,
  type Item,
  type Linked,
  type Listing,
  type LinkMembers,
  type Rel,
} from '../resolve/resolved.js';

// Resolved links, spelled out as HAL's link objects, on which every format builds.

/** What self says besides its href and its fixed members. */
export const tagMemberOf = ({ position, state, document }: Item): LinkMembers | undefined =>
  state && (position === 'embedded' || (position === 'top' && document.hasTagInLink))
    ? { etag: tagOfState(state) }
    : undefined;

export const hrefOf = ({ address }: LinkPlan, { head }: Place, site: Site): string =>
  site.hrefBase + head + address.tail;

/** What no controller serves may have a self all the same: the URL that gave it. */
export const selfHrefOf = ({ document, self, extraRels }: Item, site: Site): string | undefined =>
  self ? hrefOf(document.self!, self, site) : selfHrefIn(extraRels ?? []);

export const selfHrefIn = (rels: readonly Rel[]): string | undefined =>
  rels.find(({ rel }) => rel === 'self')?.links[0].href;

/** Undefined where the rel is left out. */
export function plannedRelOf(plan: LinkPlan, resolved: Linked['links'][number], site: Site): Rel | undefined {
  const many = Array.isArray(resolved);
  const links = [resolved ?? []]
    .flat()
    .filter((link) => link instanceof Place || link instanceof LinkWithTerms)
    .map((link) => (link instanceof LinkWithTerms ? link : { place: link, members: undefined }))
    .map(({ place, members }) => ({
      href: hrefOf(plan, place, site),
      ...fixedMembers(plan, site, place.params),
      ...members,
    }));
  return many || links.length > 0 ? { rel: plan.rel, many, links, plan } : undefined;
}

export const plannedRelsOf = (plans: LinkPlan[], { links }: Linked, site: Site): Rel[] =>
  plans.flatMap((plan, index) => plannedRelOf(plan, links[index], site) ?? []);

export const relsOfListing = (listing: Listing, site: Site): Rel[] => [
  ...listing.firstRels,
  ...plannedRelsOf(listing.plans, listing, site),
  ...listing.lastRels,
];

/** The links to what is embedded, unless another declaration gives them. */
export function embedRelOf({ rel, field, document, linked }: EmbedPlan, items: Item[], site: Site): Rel | undefined {
  const links = items.flatMap(({ self }) => (self ? { href: hrefOf(document.self!, self, site) } : []));
  return linked && (field.many || links.length > 0) ? { rel, many: field.many, links } : undefined;
}

/** The member `_withheld`. Undefined where no policy has given a reason. */
export function withheldOf(
  plans: LinkPlan[],
  { links, hasReasons }: Linked,
  site: Site,
): Record<string, Withheld> | undefined {
  if (!hasReasons) return undefined;
  const withheld: Record<string, Withheld> = {};
  plans.forEach(({ rel, target }, index) => {
    const answer = links[index];
    if (!isWithholding(answer)) return;
    const { title } = wordsOf(target, site);
    const reason = site.language?.text(answer.reason) ?? answer.reason;
    withheld[rel] = title ? { reason, title } : { reason };
  });
  return withheld;
}
