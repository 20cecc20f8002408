import { isDeepStrictEqual } from 'node:util';
import { ForbiddenException } from '@nestjs/common';
import type { Members } from '../../../wire/index.js';
import { paramsOf, type Exchange } from '../../exchange/exchange.js';
import type { DocumentPlan } from '../../model/model.js';
import { currentItem } from '../../resolve/current-state.js';
import { plainProperties } from '../../resolve/properties/plain-properties.js';
import { Walk } from '../../resolve/properties/walk.js';
import type { Item } from '../../resolve/resolved.js';
import { idOfItem, relatedIds } from './ids.js';

/** What a request says and its body cannot write, and so has to be true already. */
export interface Claims {
  relationships: { rel: string; ids: string[] }[];
  /** Parts of composite ids. `member` is `id` or a rel. */
  parts: { member: string; parameter: string; property: string; value: string }[];
}

function shownIds(rel: string, item: Item, data: Members, exchange: Exchange): (string | undefined)[] {
  const { links, embeds } = item.document;
  const link = links.find((candidate) => candidate.rel === rel && candidate.keys);
  if (link) return relatedIds(link, item, data, exchange) ?? [];
  const index = embeds.findIndex((embed) => embed.rel === rel);
  const shown = embeds[index]?.linked ? item.embeds[index]?.linked : item.embeds[index]?.linked.filter(isLoaded);
  return (shown ?? []).map((inner) => idOfItem(inner, exchange));
}

const isLoaded = ({ position }: Item): boolean => position !== 'reference';

/** Compares only with what this caller is shown, so a guess at anything else is refused whether or not it is right. */
export async function requireUnchanged(
  { relationships, parts }: Claims,
  document: DocumentPlan | undefined,
  resource: object | undefined,
  exchange: Exchange,
): Promise<void> {
  const item = document && resource && (await currentItem(document, resource, exchange));
  const data = item ? await plainProperties(item.document.shape, item.resource, new Walk(exchange)) : {};
  for (const { rel, ids } of relationships) {
    if (!isDeepStrictEqual(ids.toSorted(), item ? shownIds(rel, item, data, exchange).toSorted() : []))
      throw new ForbiddenException(`This request cannot change the relationship ${rel}.`);
  }
  const params = paramsOf(exchange.request);
  for (const { member, parameter, property, value } of parts) {
    const known = (data[property] as string | number | undefined) ?? params[parameter];
    if (known === undefined || String(known) !== value)
      throw new ForbiddenException(`This request cannot choose the ${parameter} in ${member}.`);
  }
}
