import { isThenable } from '../../../wire/index.js';
import type { Exchange } from '../../exchange/exchange.js';
import { locate, type Place } from '../../exchange/place.js';
import type { Site } from '../../exchange/site.js';
import { sameHead } from '../../model/documents/address.js';
import type { DocumentPlan, LinkPlan } from '../../model/model.js';
import { gateOf, PLAIN_OFFER, type Offer } from '../../policy/offer.js';
import type { Item } from '../../resolve/embeds.js';
import { fixedMembers, offeredMembers, uiVaries, type Members } from '../../resolve/link.js';
import { fragment, output, type Fragment } from '../../resolve/properties/output.js';
import { relOf } from '../../resolve/rels.js';
import type { RelView } from '../view.js';
import { spelled } from './document.js';

/** Writes one member of `_links`, or nothing. */
export type LinkWriter = (item: Item, exchange: Exchange) => void;

export function writeRel(view: RelView | undefined): void {
  if (!view) return;
  output.separate();
  output.json(`${JSON.stringify(view.rel)}:${JSON.stringify(spelled(view))}`);
}

const inner = (text: string): string => JSON.stringify(text).slice(1, -1);

/** A link's fixed text, on both sides of its head. */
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

  write({ head }: Place, own?: Members): void {
    output.next(this.before);
    // A head is percent-encoded.
    output.ascii(head);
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
  if (keys?.many || uiVaries(target))
    return (item, exchange) => output.withValue(relOf(plan, item, exchange), writeRel);

  const text = new LinkText(plan, site);
  const gate = gateOf(target);
  function writeOffer(offer: Offer | undefined, place: Place, exchange: Exchange): void {
    if (offer) text.write(place, offer === PLAIN_OFFER ? undefined : offeredMembers(target, offer, exchange));
  }
  const writeLater = (offer: Promise<Offer | undefined>, place: Place, exchange: Exchange): void =>
    output.withValue(offer, (made) => writeOffer(made, place, exchange));

  function write(item: Item, place: Place | undefined, exchange: Exchange): void {
    if (!place) return;
    const offer = gate ? gate(item, place, exchange) : PLAIN_OFFER;
    if (offer === PLAIN_OFFER) text.write(place);
    else if (isThenable(offer)) writeLater(offer, place, exchange);
    else writeOffer(offer, place, exchange);
  }

  if (keys) {
    const writeKeyed = (item: Item, key: unknown, exchange: Exchange): void =>
      write(item, locate(address, item.resource, exchange, key), exchange);
    const writeKeyedLater = (item: Item, key: unknown, exchange: Exchange): void =>
      output.withValue(key, (held) => writeKeyed(item, held, exchange));
    return (item, exchange) => {
      const key = keys.read(item.resource);
      (isThenable(key) ? writeKeyedLater : writeKeyed)(item, key, exchange);
    };
  }
  if (document.self && sameHead(document.self.address, address))
    return (item, exchange) => write(item, item.self, exchange);
  return (item, exchange) => write(item, locate(address, item.resource, exchange), exchange);
}
