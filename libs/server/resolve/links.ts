import { unwrapped } from '../../schema/index.js';
import { isThenable, memoized } from '../../wire/index.js';
import type { Place } from '../exchange/place.js';
import { sameHead } from '../model/documents/address.js';
import type { DocumentPlan, LinkPlan } from '../model/model.js';
import { Inquiry, NOT_YET, PLAIN_OFFER, Withholding, type Decision, type Gate, type Offer } from '../policy/inquiry.js';
import { gateOf, termsFor } from '../policy/offer.js';
import { watchPromises } from '../policy/watch-promises.js';
import { offeredMembers } from './link-members.js';
import type { Pass } from './pass.js';
import { emptySlots, LinkWithTerms, type Item, type LinkAnswer, type Linked, type ResolvedLink } from './resolved.js';

/** A link plan, with what would otherwise be worked out for each item. */
interface Prepared {
  plan: LinkPlan;
  gate: Gate | undefined;
  /** Its href starts as self's does. */
  isBelowSelf: boolean;
  /** It leads from a resource to one of its children. */
  isFromParent: boolean;
}

type Plans = Pick<DocumentPlan, 'links'> & Partial<Pick<DocumentPlan, 'self' | 'resource'>>;

const preparedOf = memoized(({ links, self, resource }: Plans): Prepared[] =>
  links.map((plan) => {
    const isFromParent = !plan.keys && resource?.children.includes(plan.target.resource) === true;
    return {
      plan,
      gate: gateOf(plan.target, isFromParent),
      isBelowSelf: self !== undefined && sameHead(self.address, plan.address),
      isFromParent,
    };
  }),
);

export const isPresent = <T>(value: T | null | undefined): value is T => value !== undefined && value !== null;

/** The items of a property that is declared as several. */
export const itemsOf = (value: unknown): unknown[] =>
  (Array.isArray(value) || value instanceof Set ? [...(value as Iterable<unknown>)] : [value]).filter(isPresent);

/** Where an answer goes. */
type Slots = Linked['links'];

function withTerms(offer: Offer, place: Place, { target }: LinkPlan, owner: Linked | Item, pass: Pass): ResolvedLink {
  const item = 'document' in owner ? owner : undefined;
  const link = new LinkWithTerms(place, offer);
  if (item) pass.inputs.push(item.resource);
  watchPromises(offer.payload);
  pass.onceComplete.push(() => (link.members = offeredMembers(target, offer, item, pass.exchange.site)));
  return link;
}

function linkOf(offer: Decision, place: Place, plan: LinkPlan, owner: Linked, pass: Pass): LinkAnswer {
  if (offer === PLAIN_OFFER) return place;
  if (!(offer instanceof Withholding)) return offer ? withTerms(offer, place, plan, owner, pass) : null;
  owner.hasReasons = true;
  if (owner.resource) pass.inputs.push(owner.resource);
  return offer;
}

// The code that waits is in functions of its own. A function that holds a closure pays for it on every call, and these
// run for each link of each item.

function askGate(slots: Slots, index: number, place: Place, prepared: Prepared, owner: Linked, pass: Pass): void {
  if (pass.work.isFull) return askGateInTurn(slots, index, place, prepared, owner, pass);
  const inquiry = new Inquiry(prepared.gate!, owner, place, pass.exchange);
  const outcome = inquiry.run();
  if (outcome === NOT_YET) inquiry.tell(pass.work.hold(), filling(slots, index, place, prepared.plan, owner, pass));
  else slots[index] = linkOf(outcome, place, prepared.plan, owner, pass);
}

const askGateInTurn: typeof askGate = (slots, index, place, prepared, owner, pass) =>
  pass.work.add(() => askGate(slots, index, place, prepared, owner, pass));

const filling =
  (slots: Slots, index: number, place: Place, plan: LinkPlan, owner: Linked, pass: Pass) =>
  (decision: Decision): void =>
    void (slots[index] = linkOf(decision, place, plan, owner, pass));

function linkToKey(key: unknown, slots: Slots, index: number, prepared: Prepared, owner: Linked, pass: Pass): void {
  const place = pass.locate(prepared.plan.address, owner.resource, key);
  if (place && prepared.gate) askGate(slots, index, place, prepared, owner, pass);
  else slots[index] = place ?? null;
}

function relate(given: unknown, index: number, prepared: Prepared, owner: Linked, pass: Pass): void {
  const held = unwrapped(given);
  if (!isPresent(held)) return;
  if (isThenable(held)) return relateLater(held, index, prepared, owner, pass);
  if (!pass.isFinal && !prepared.gate) return;
  if (!prepared.plan.keys!.many) return linkToKey(held, owner.links, index, prepared, owner, pass);
  const links = (owner.links[index] = []);
  for (const [at, key] of itemsOf(held).entries()) linkToKey(key, links, at, prepared, owner, pass);
}

const relateLater = (held: PromiseLike<unknown>, index: number, prepared: Prepared, owner: Linked, pass: Pass): void =>
  pass.work.wait(held, (settled) => relate(settled, index, prepared, owner, pass));

/** An interceptor has changed the resource, so its narrowing and payload are made again. `allow` and `when` are not asked twice. */
function renewTerms(place: Place, index: number, { plan, isFromParent }: Prepared, owner: Linked, pass: Pass): void {
  pass.work.ask(
    () => termsFor(plan.target, owner, place, pass.exchange, isFromParent),
    (offer) => (owner.links[index] = linkOf(offer, place, plan, owner, pass)),
  );
}

const wasRefused = (fuller: Linked[], index: number): boolean =>
  fuller.some(({ links }) => links[index] === null || links[index] instanceof Withholding);

function offerAt(place: Place, index: number, prepared: Prepared, owner: Linked, pass: Pass): void {
  const { earlier, fuller, links } = owner;
  if (!prepared.isBelowSelf) (owner.askedAt ??= [])[index] = place.filled;
  const askedAt = prepared.isBelowSelf ? earlier?.self?.filled : earlier?.askedAt?.[index];
  const known =
    askedAt === place.filled ? earlier!.links[index] : fuller && wasRefused(fuller, index) ? null : undefined;
  if (known === undefined) askGate(links, index, place, prepared, owner, pass);
  // A reason that was made of a resource's old values does not go out.
  else if (known instanceof Withholding)
    links[index] = pass.memory.hasChanged(earlier!.resource) ? null : linkOf(known, place, prepared.plan, owner, pass);
  else if (!(known instanceof LinkWithTerms)) links[index] = known && place;
  else if (pass.memory.hasChanged(earlier!.resource)) renewTerms(place, index, prepared, owner, pass);
  else links[index] = withTerms(known.offer, place, prepared.plan, owner, pass);
}

/** Fills `owner.links`. What is deleted keeps only its relations. */
export function resolveLinks(plans: Plans, owner: Linked, pass: Pass, isDeleted = false): void {
  const all = preparedOf(plans);
  owner.links = emptySlots(all.length);
  resolveLinksFrom(0, all, owner, pass, isDeleted);
}

/** Self's `allow` is under way for one action, and the others would only wait for it. */
function resolveLinksLater(first: number, all: Prepared[], owner: Linked, pass: Pass, isDeleted: boolean): void {
  const goOn = (): void => pass.work.add(() => resolveLinksFrom(first, all, owner, pass, isDeleted));
  if (typeof owner.visible === 'object') owner.onVisible = goOn;
  else goOn();
}

function resolveLinksFrom(first: number, all: Prepared[], owner: Linked, pass: Pass, isDeleted: boolean): void {
  for (let index = first; index < all.length; index++) {
    const prepared = all[index];
    if (prepared.gate && (typeof owner.visible === 'object' || pass.work.isFull))
      return resolveLinksLater(index, all, owner, pass, isDeleted);
    const { keys, address } = prepared.plan;
    if (keys) relate(pass.read(keys, owner.resource!), index, prepared, owner, pass);
    else if (!isDeleted && (pass.isFinal || prepared.gate)) {
      const place = prepared.isBelowSelf ? owner.self : pass.locate(address, owner.resource);
      if (place && prepared.gate) offerAt(place, index, prepared, owner, pass);
      else owner.links[index] = place;
    }
  }
}
