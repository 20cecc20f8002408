import { isThenable } from '../../../wire/index.js';
import type { Caller } from '../../exchange/exchange.js';
import { locate, type Place } from '../../exchange/place.js';
import type { Site } from '../../exchange/site.js';
import { sameStem } from '../../model/address.js';
import type { DocumentPlan, LinkPlan } from '../../model/model.js';
import { gateOf, PLAIN_OFFER, type Offer } from '../../policy/offer.js';
import type { Item } from '../embeds.js';
import { spelled } from '../formats/hal.js';
import { fixedMembers, offeredMembers, uiVaries, type Members } from '../link.js';
import { fragment, output, type Fragment } from '../output.js';
import { relOf } from '../rels.js';
import type { RelView } from '../view.js';

/** Writes one member of `_links`, or nothing. */
export type LinkWriter = (item: Item, caller: Caller) => void;

export function writeRel(view: RelView | undefined): void {
  if (!view) return;
  output.separate();
  output.json(`${JSON.stringify(view.rel)}:${JSON.stringify(spelled(view))}`);
}

const inner = (text: string): string => JSON.stringify(text).slice(1, -1);

/** A link's fixed text, on both sides of its stem. */
export class LinkText {
  private readonly members: Members;
  private readonly before: Fragment;
  private readonly after: Fragment;

  constructor(
    private readonly plan: LinkPlan,
    site: Site,
  ) {
    this.members = fixedMembers(plan, site);
    this.before = fragment(`${JSON.stringify(plan.rel)}:{"href":"${inner(site.hrefBase)}`);
    this.after = fragment(this.ending(this.members));
  }

  write({ stem }: Place, own?: Members): void {
    output.next(this.before);
    // A stem is percent-encoded.
    output.ascii(stem);
    if (own) output.json(this.ending({ ...this.members, ...own }));
    else output.fixed(this.after);
  }

  private ending(members: Members): string {
    const rest = JSON.stringify(members);
    return `${inner(this.plan.address.tail)}"${rest === '{}' ? '}' : `,${rest.slice(1)}`}`;
  }
}

export function linkWriter(plan: LinkPlan, document: DocumentPlan, site: Site): LinkWriter {
  const { address, target, keys } = plan;
  if (keys?.many || uiVaries(target)) return (item, caller) => output.withValue(relOf(plan, item, caller), writeRel);

  const text = new LinkText(plan, site);
  const gate = gateOf(target);
  function writeOffer(offer: Offer | undefined, place: Place, caller: Caller): void {
    if (offer) text.write(place, offer === PLAIN_OFFER ? undefined : offeredMembers(target, offer, caller));
  }
  const writeLater = (offer: Promise<Offer | undefined>, place: Place, caller: Caller): void =>
    output.withValue(offer, (made) => writeOffer(made, place, caller));

  function write(item: Item, place: Place | undefined, caller: Caller): void {
    if (!place) return;
    const offer = gate ? gate(item, place, caller) : PLAIN_OFFER;
    if (offer === PLAIN_OFFER) text.write(place);
    else if (isThenable(offer)) writeLater(offer, place, caller);
    else writeOffer(offer, place, caller);
  }

  if (keys) {
    const writeKeyed = (item: Item, key: unknown, caller: Caller): void =>
      write(item, locate(address, item.resource, caller, key), caller);
    const writeKeyedLater = (item: Item, key: unknown, caller: Caller): void =>
      output.withValue(key, (held) => writeKeyed(item, held, caller));
    return (item, caller) => {
      const key = keys.read(item.resource);
      (isThenable(key) ? writeKeyedLater : writeKeyed)(item, key, caller);
    };
  }
  if (document.self && sameStem(document.self.address, address))
    return (item, caller) => write(item, item.self, caller);
  return (item, caller) => write(item, locate(address, item.resource, caller), caller);
}
