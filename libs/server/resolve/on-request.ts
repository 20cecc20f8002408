import { unwrapped } from '../../schema/index.js';
import { memoized } from '../../wire/index.js';
import type { Exchange, Wanted } from '../exchange/exchange.js';
import { keyText } from '../exchange/keys.js';
import type { Place } from '../exchange/place.js';
import { invalid } from '../exchange/problem.js';
import { EMBED } from '../model/documents/embeddable.js';
import type { Embeddable } from '../model/model.js';
import { load, undefinedIfRefused } from '../policy/load.js';
import type { DescendInto } from './embeds.js';
import { itemOf } from './item-of.js';
import { isPresent, itemsOf } from './links.js';
import type { Pass } from './pass.js';
import type { Item } from './resolved.js';

// Embedding on request. Each resource is loaded through its own self, once for a response, and resolved once for each
// place in what the client has asked for.

type Slot = { item: Item | undefined };

const slotsOf = memoized((_pass: Pass) => memoized((_wanted: Wanted) => new Map<string, Slot>()));
const countedOf = memoized((_exchange: Exchange) => new Set<string>());

function count({ head }: Place, exchange: Exchange): void {
  const { embeds } = exchange.api.settings.limits;
  if (countedOf(exchange).add(head).size <= embeds) return;
  const detail = `embedding would load more than ${embeds} resources (limits.embeds). Ask for a smaller page, or for fewer relations`;
  throw invalid(exchange, 'query', [{ parameter: EMBED, rule: 'maxItems', detail }]);
}

async function loadAt(
  { params }: Place,
  { link, document }: Embeddable,
  exchange: Exchange,
): Promise<object | undefined> {
  await exchange.caller?.identify();
  const resource = await load(link.target, params, exchange, { isQuiet: true }).catch(undefinedIfRefused);
  const { key } = document;
  // A handler that takes `me` or an old slug for a key gives another resource than the link names.
  const isSame =
    resource && (!key || keyText(key.read(resource), key, exchange) === params[link.address.parameters.at(-1)!.name]);
  return isSame ? resource : undefined;
}

function slotFor(place: Place, plan: Embeddable, wanted: Wanted, pass: Pass, descend: DescendInto): Slot {
  const { exchange, work } = pass;
  const { head } = place;
  const slots = slotsOf(pass)(wanted);
  const known = slots.get(head);
  if (known) return known;
  const slot: Slot = { item: undefined };
  slots.set(head, slot);
  count(place, exchange);
  function use(resource: object | undefined): void {
    const by = { holder: undefined, field: plan.field, isLazy: false, wanted };
    const item = (slot.item = resource && itemOf(plan.document, resource, 'embedded', pass, by));
    if (!item) return;
    item.isShown = item.visible = true;
    descend(item, pass);
  }
  work.add(() =>
    work.wait(
      exchange.once(plan.document, head, () => loadAt(place, plan, exchange)),
      use,
    ),
  );
  return slot;
}

export function embedWanted(holder: Item, pass: Pass, descend: DescendInto): void {
  const { document, resource } = holder;
  if (document.embeds.length === 0) holder.embeds = [];
  document.embeddables.forEach((plan, index) => {
    const { rel, field, link } = plan;
    const wanted = holder.wanted!.get(rel);
    if (!wanted) return;
    pass.work.wait(pass.read(field, resource), (given) => {
      const held = unwrapped(given);
      if (!isPresent(held)) return;
      const places = (field.many ? itemsOf(held) : [held]).flatMap(
        (key) => pass.locate(link.address, resource, key) ?? [],
      );
      const slots = places.map((place) => slotFor(place, plan, wanted, pass, descend));
      pass.atLast(() => {
        const items = slots.flatMap(({ item }) => item ?? []);
        // An empty array would say that there are none.
        const embedded = items.length > 0 || (field.many && slots.length === 0) ? items : undefined;
        holder.embeds[document.embeds.length + index] = { linked: items, embedded };
      });
    });
  });
}
