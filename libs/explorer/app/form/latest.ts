import type { Resource } from '../../../client/index.js';
import { memberOf, methodOf } from '../../../client/internal.js';
import type { Offer } from '../commands.js';

import { exchange } from '../exchange.js';
import { say } from '../say.js';
import { embeddedRels } from '../shapes.js';
import { dataOf, isPlain, isSame } from '../values.js';

/** The same link on the latest version of its resource, or why there is none. */
export type Latest = { offer: Offer } | { withdrawn: string };

const NOT_OFFERED = say('The action is no longer offered.');

const withEmbedded = (resource: Resource<unknown>): Resource<unknown>[] => [
  resource,
  ...embeddedRels(resource).flatMap((rel) => resource.embedded(rel).flatMap(withEmbedded)),
];

/** Undefined when the resource cannot be had just now. */
export async function latestOf({ resource: old, rel, link }: Offer): Promise<Latest | undefined> {
  const { resource, problem } = await exchange({ url: old.url });
  if (problem?.status === 404 || problem?.status === 410) return { withdrawn: say('The resource is gone.') };
  if (!resource) return undefined;

  // An item with no URL of its own is found by its link, in the document that holds it.
  const isPart = !old.can('self') && !old.response;
  const offers = (isPart ? withEmbedded(resource) : [resource]).flatMap((holder) =>
    holder.links(rel).map((each) => ({ resource: holder, rel, link: each })),
  );
  const alike = offers.filter((each) => methodOf(each.link) === methodOf(link) && each.link.href === link.href);
  const isOnlyOne = !isPart && offers.length === 1 && old.links(rel).length === 1;
  const isSingle = alike.length === 1 && !isPart;
  const offer = isOnlyOne ? offers[0] : alike.find((each) => isSingle || isSame(each.link.payload, link.payload));
  return offer ? { offer } : { withdrawn: [NOT_OFFERED, resource.whyNot(rel)].filter(Boolean).join(' ') };
}

/** The properties that differ in a newer version, with their new values. */
export function changesSince(old: Offer, newer: Offer): [string, unknown][] {
  const [before, after] = [dataOf(old.resource), dataOf(newer.resource)];
  if (!isPlain(before) || !isPlain(after)) return [];
  return Object.keys({ ...after, ...before })
    .filter((name) => !isSame(memberOf(before, name), memberOf(after, name)))
    .map((name) => [name, memberOf(after, name)]);
}
