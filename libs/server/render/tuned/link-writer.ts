import { isThenable, then, type MaybePromise } from '../../../wire/index.js';
import type { Caller } from '../../exchange/exchange.js';
import { locate, type Place } from '../../exchange/place.js';
import type { Site } from '../../exchange/site.js';
import { sameStem } from '../../model/address.js';
import type { DocumentPlan, LinkPlan } from '../../model/model.js';
import { gateOf, PLAIN_OFFER, type Offer } from '../../policy/offer.js';
import type { Item } from '../embeds.js';
import { spelled } from '../formats/hal.js';
import { fixedMembers, offeredMembers, uiVaries } from '../link.js';
import { relOf } from '../rels.js';
import type { RelView } from '../view.js';

/** Writes `,"rel":{…}`, or nothing. */
export type LinkWriter = (item: Item, caller: Caller) => MaybePromise<string>;

export const relText = (view: RelView | undefined): string =>
  view ? `,${JSON.stringify(view.rel)}:${JSON.stringify(spelled(view))}` : '';

const inner = (text: string): string => JSON.stringify(text).slice(1, -1);

/** The text before a link's stem. A stem is percent-encoded, so it needs no escaping. */
export const textBefore = ({ rel }: LinkPlan, site: Site): string =>
  `${JSON.stringify(rel)}:{"href":"${inner(site.hrefBase)}`;

export function textAfter({ address }: LinkPlan, members: object): string {
  const rest = JSON.stringify(members);
  return `${inner(address.tail)}"${rest === '{}' ? '}' : `,${rest.slice(1)}`}`;
}

export function linkWriter(plan: LinkPlan, document: DocumentPlan, site: Site): LinkWriter {
  const { address, target, keys } = plan;
  const plainly: LinkWriter = (item, caller) => then(relOf(plan, item, caller), relText);
  if (keys?.many || uiVaries(target)) return plainly;

  const members = fixedMembers(plan, site);
  const before = `,${textBefore(plan, site)}`;
  const after = textAfter(plan, members);
  const gate = gateOf(target);

  const offered = (offer: Offer | undefined, { stem }: Place, caller: Caller): string => {
    if (offer === PLAIN_OFFER) return before + stem + after;
    return offer ? before + stem + textAfter(plan, { ...members, ...offeredMembers(target, offer, caller) }) : '';
  };
  const write = (item: Item, place: Place | undefined, caller: Caller): MaybePromise<string> => {
    if (!place) return '';
    if (!gate) return before + place.stem + after;
    const offer = gate(item, place, caller);
    return isThenable(offer) ? offer.then((made) => offered(made, place, caller)) : offered(offer, place, caller);
  };

  if (keys) {
    const withKey = (item: Item, key: unknown, caller: Caller): MaybePromise<string> =>
      write(item, locate(address, item.resource, caller, key), caller);
    return (item, caller) => {
      const key = keys.read(item.resource);
      return isThenable(key) ? then(key, (held) => withKey(item, held, caller)) : withKey(item, key, caller);
    };
  }
  if (document.self && sameStem(document.self.address, address))
    return (item, caller) => write(item, item.self, caller);
  return (item, caller) => write(item, locate(address, item.resource, caller), caller);
}
