import { isThenable, memoized } from '../../wire/index.js';
import type { Place } from '../exchange/place.js';
import { sameHead } from '../model/documents/address.js';
import type { LinkPlan } from '../model/model.js';
import { gateOf, PLAIN_OFFER, type Gate, type Offer } from '../policy/offer.js';
import { offeredMembers } from './link-members.js';
import type { Pass } from './pass.js';
import type { Item, Linked, ResolvedLink } from './resolved.js';

/** A link plan, with what would otherwise be worked out for each item. */
interface Prepared {
  plan: LinkPlan;
  gate: Gate | undefined;
  /** Its href starts as self's does. */
  isBelowSelf: boolean;
}

const preparedOf = memoized(({ links, self }: { links: LinkPlan[]; self?: LinkPlan }): Prepared[] =>
  links.map((plan) => ({
    plan,
    gate: gateOf(plan.target),
    isBelowSelf: self !== undefined && sameHead(self.address, plan.address),
  })),
);

export const isPresent = <T>(value: T | null | undefined): value is T => value !== undefined && value !== null;

/** The items of a property that is declared as several. */
export const itemsOf = (value: unknown): unknown[] =>
  (Array.isArray(value) || value instanceof Set ? [...(value as Iterable<unknown>)] : [value]).filter(isPresent);

const hasTerms = (offer: Offer | undefined): offer is Offer => offer !== undefined && offer !== PLAIN_OFFER;

function addTerms(link: ResolvedLink, { target }: LinkPlan, owner: Linked | Item, pass: Pass): void {
  const item = 'document' in owner ? owner : undefined;
  if (item) pass.inputs.push(item.resource);
  pass.terms.push(() => (link.members = offeredMembers(target, link.offer!, item, pass.exchange)));
}

function accept(offer: Offer | undefined, link: ResolvedLink, plan: LinkPlan, owner: Linked, pass: Pass): void {
  link.offer = offer;
  if (hasTerms(offer)) addTerms(link, plan, owner, pass);
}

// These two stand apart so that `askGate` makes no closure: it runs for each action of each item.

const askInTurn = (link: ResolvedLink, prepared: Prepared, owner: Linked, pass: Pass): void =>
  pass.work.add(() => askGate(link, prepared, owner, pass));

const acceptLater = (
  offer: Promise<Offer | undefined>,
  link: ResolvedLink,
  plan: LinkPlan,
  owner: Linked,
  pass: Pass,
): void => pass.work.wait(offer, (settled) => accept(settled, link, plan, owner, pass));

function askGate(link: ResolvedLink, prepared: Prepared, owner: Linked, pass: Pass): void {
  if (pass.work.isFull) return askInTurn(link, prepared, owner, pass);
  const offer = prepared.gate!(owner, link.place, pass.exchange);
  if (isThenable(offer)) acceptLater(offer, link, prepared.plan, owner, pass);
  else accept(offer, link, prepared.plan, owner, pass);
}

function linkAt(
  place: Place | undefined,
  prepared: Prepared,
  owner: Linked,
  pass: Pass,
  earlier?: ResolvedLink,
): ResolvedLink | undefined {
  if (!place) return undefined;
  const link: ResolvedLink = { place, offer: prepared.gate ? undefined : PLAIN_OFFER, members: undefined };
  if (!prepared.gate) return link;
  const stillHolds =
    earlier?.place.head === place.head && !(hasTerms(earlier.offer) && pass.memory.hasChanged(owner.resource));
  if (stillHolds) accept(earlier.offer, link, prepared.plan, owner, pass);
  else askGate(link, prepared, owner, pass);
  return link;
}

const linkToKey = (key: unknown, prepared: Prepared, owner: Linked, pass: Pass): ResolvedLink | undefined =>
  linkAt(pass.locate(prepared.plan.address, owner.resource, key), prepared, owner, pass);

const linksToKeys = (keys: unknown, prepared: Prepared, owner: Linked, pass: Pass): ResolvedLink[] =>
  itemsOf(keys).flatMap((key) => linkToKey(key, prepared, owner, pass) ?? []);

function relate(held: unknown, index: number, prepared: Prepared, owner: Linked, pass: Pass): void {
  if (isThenable(held)) return relateLater(held, index, prepared, owner, pass);
  if (!isPresent(held) || !(pass.isFinal || prepared.gate)) return;
  owner.links[index] = (prepared.plan.keys!.many ? linksToKeys : linkToKey)(held, prepared, owner, pass);
}

const relateLater = (held: PromiseLike<unknown>, index: number, prepared: Prepared, owner: Linked, pass: Pass): void =>
  pass.work.wait(held, (settled) => relate(settled, index, prepared, owner, pass));

/** Fills `owner.links`. `earlier` is the same owner in the early pass. What is deleted keeps only its relations. */
export function resolveLinks(
  plans: { links: LinkPlan[]; self?: LinkPlan },
  owner: Linked,
  earlier: Linked | undefined,
  pass: Pass,
  isDeleted = false,
): void {
  const all = preparedOf(plans);
  owner.links = new Array<undefined>(all.length);
  for (let index = 0; index < all.length; index++) {
    const prepared = all[index];
    const { keys, address } = prepared.plan;
    if (keys) relate(pass.read(keys, owner.resource!), index, prepared, owner, pass);
    else if (!isDeleted && (pass.isFinal || prepared.gate)) {
      const place = prepared.isBelowSelf ? owner.self : pass.locate(address, owner.resource);
      owner.links[index] = linkAt(place, prepared, owner, pass, earlier?.links[index] as ResolvedLink | undefined);
    }
  }
}
