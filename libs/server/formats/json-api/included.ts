import type { Exchange } from '../../exchange/exchange.js';
import type { Item } from '../../resolve/resolved.js';
import { selfHrefOf } from '../rels.js';
import { idOf } from './resource.js';

function requireSameResource(one: Item, other: Item, exchange: Exchange): void {
  const [href, otherHref] = [selfHrefOf(one, exchange.site), selfHrefOf(other, exchange.site)];
  if (one.document.self?.target !== other.document.self?.target || href === otherHref) return;
  throw exchange.mistake(
    `${href} and ${otherHref} would have one id in JSON:API, since their key was taken for unique.`,
    "Give its property another name than id, such as @Expose({ name: 'id' }) number.",
  );
}

/** Everything embedded, at any depth, each resource once and none that is primary. */
export function includedIn(primary: Item[], exchange: Exchange): Item[] {
  const seen = new Map<string, Item>();
  function isNew(item: Item): boolean {
    const identity = `${item.document.schema.name}/${idOf(item, exchange)}`;
    const first = seen.get(identity);
    if (first) requireSameResource(first, item, exchange);
    else seen.set(identity, item);
    return !first;
  }
  primary.forEach(isNew);
  const included: Item[] = [];
  const queue = [...primary];
  for (const { embeds } of queue) {
    for (const item of embeds.flatMap((embedding) => embedding?.embedded ?? [])) {
      queue.push(item);
      if (isNew(item)) included.push(item);
    }
  }
  return included;
}
