import { unwrapped } from '../../schema/index.js';
import { isThenable, memoized } from '../../wire/index.js';
import type { Exchange, Wanted } from '../exchange/exchange.js';
import { keyTextIn } from '../exchange/keys.js';
import type { Place } from '../exchange/place.js';
import { invalid } from '../exchange/problem.js';
import { EMBED } from '../model/documents/embeddable.js';
import type { Embeddable } from '../model/model.js';
import { runWith, StoreCopies } from '../nest/invoke/stores.js';
import { load, undefinedIfRefused } from '../policy/load.js';
import type { DescendInto } from './embeds.js';
import { itemOf } from './item-of.js';
import { isPresent, itemsOf } from './links.js';
import type { Pass } from './pass.js';
import { emptySlots, type Embedding, type Item } from './resolved.js';

// Embedding on request. Each resource is loaded through its own self, once for a response, and resolved once for each
// place in what the client has asked for.

/** By the URL's parameters. Each is filled when its resource has loaded, and all who hold its key share it. */
const embeddingsOf = memoized((_pass: Pass) => memoized((_wanted: Wanted) => new Map<string, Embedding>()));
const countedOf = memoized((_exchange: Exchange) => new Set<string>());

function count({ head }: Place, exchange: Exchange): void {
  const { embeds } = exchange.api.settings.limits;
  if (countedOf(exchange).add(head).size <= embeds) return;
  const detail = `embedding would load more than ${embeds} resources (limits.embeds). Ask for a smaller page, or for fewer relations`;
  throw invalid(exchange, 'query', [{ parameter: EMBED, rule: 'maxItems', detail }]);
}

/** A resource, and the stores as its own guards have left them. */
interface Loaded {
  resource: object;
  stores: StoreCopies | undefined;
}

async function loadAt(
  { params }: Place,
  { link, document }: Embeddable,
  exchange: Exchange,
): Promise<Loaded | undefined> {
  if (exchange.caller) await exchange.caller.identify();
  const stores = StoreCopies.of(exchange.api.application);
  const loading = runWith(stores, () => load(link.target, params, exchange, { isQuiet: true }));
  const resource = await loading.catch(undefinedIfRefused);
  const { key } = document;
  // A handler that takes `me` or an old slug for a key gives another resource than the link names.
  const isSame =
    resource && (!key || keyTextIn(resource, key, exchange) === params[link.address.parameters.at(-1)!.name]);
  return isSame ? { resource, stores } : undefined;
}

function startLoading(place: Place, plan: Embeddable, wanted: Wanted, pass: Pass, descend: DescendInto): Embedding {
  const { exchange, work } = pass;
  const embedding: Embedding = { linked: [], embedded: undefined };
  function use(loaded: Loaded | undefined): void {
    const by = { holder: undefined, field: plan.field, isLazy: false, wanted };
    const item = loaded && itemOf(plan.document, loaded.resource, 'embedded', pass, by);
    if (!item) return;
    item.isShown = item.visible = true;
    embedding.linked = embedding.embedded = [item];
    if (loaded.stores) work.keepContexts();
    runWith(loaded.stores, () => descend(item, pass));
  }
  count(place, exchange);
  work.add(() =>
    work.wait(
      exchange.once(plan.document, place.filled, () => loadAt(place, plan, exchange)),
      use,
    ),
  );
  return embedding;
}

function embeddingOfKey(
  key: unknown,
  holder: Item,
  plan: Embeddable,
  pass: Pass,
  descend: DescendInto,
): Embedding | undefined {
  const place = pass.locate(plan.link.address, holder.resource, key);
  if (!place) return undefined;
  const wanted = holder.wanted!.get(plan.rel)!;
  const known = embeddingsOf(pass)(wanted);
  return (
    known.get(place.filled) ??
    known.set(place.filled, startLoading(place, plan, wanted, pass, descend)).get(place.filled)
  );
}

function embedSeveral(keys: unknown[], holder: Item, index: number, pass: Pass, descend: DescendInto): void {
  const { embeds, embeddables } = holder.document;
  const each = keys.map((key) => embeddingOfKey(key, holder, embeddables[index], pass, descend));
  pass.atLast(() => {
    const items = each.map((embedding) => embedding?.embedded?.[0]).filter(isPresent);
    // An empty array would say that there are none.
    holder.embeds[embeds.length + index] = {
      linked: items,
      embedded: items.length > 0 || keys.length === 0 ? items : undefined,
    };
  });
}

function embedKeys(given: unknown, holder: Item, index: number, pass: Pass, descend: DescendInto): void {
  if (isThenable(given)) return embedKeysLater(given, holder, index, pass, descend);
  const { embeds, embeddables } = holder.document;
  const held = unwrapped(given);
  if (!isPresent(held)) return;
  if (embeddables[index].field.many) embedSeveral(itemsOf(held), holder, index, pass, descend);
  else holder.embeds[embeds.length + index] = embeddingOfKey(held, holder, embeddables[index], pass, descend);
}

const embedKeysLater: typeof embedKeys = (given, holder, index, pass, descend) =>
  pass.work.wait(given, (settled) => embedKeys(settled, holder, index, pass, descend));

export function embedWanted(holder: Item, pass: Pass, descend: DescendInto): void {
  const { embeds, embeddables } = holder.document;
  if (embeds.length === 0) holder.embeds = emptySlots(embeddables.length);
  for (let index = 0; index < embeddables.length; index++) {
    const { rel, field } = embeddables[index];
    if (holder.wanted!.has(rel)) embedKeys(pass.read(field, holder.resource), holder, index, pass, descend);
  }
}
