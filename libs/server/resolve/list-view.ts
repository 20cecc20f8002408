import { then, type MaybePromise } from '../../wire/index.js';
import { isPage, Page } from '../api/page.js';
import { paramsOf, type RouteExchange } from '../exchange/exchange.js';
import { queryWith, tidy } from '../exchange/urls.js';
import { relView, type RelView, type View } from '../formats/view.js';
import { addressOf, queryTemplateOf } from '../model/documents/address.js';
import type { ListResult } from '../model/model.js';
import { pathnameOf, rawQueryOf } from '../nest/read/http.js';
import { mapBounded } from '../policy/bounded-map.js';
import { subjectOf } from '../policy/offer.js';
import { wrongResult } from '../policy/resource-check.js';
import { itemOf } from './embeds.js';
import { queryMember, uiOf } from './link.js';
import { pagingOf } from './paging.js';
import { plainProperties } from './properties/plain-properties.js';
import { relsOf } from './rels.js';
import { resourceView, type Position } from './resource-view.js';

export function pageOf(value: unknown, { document }: ListResult, exchange: RouteExchange): Page<unknown> {
  if (isPage(value)) return value;
  if (Array.isArray(value)) return new Page(value);
  const orSelf = exchange.route.role === 'collection' ? ' If the route gives one resource, mark it @Self().' : '';
  throw wrongResult(value, `an array or a Page of ${document.shape.dto.name}`, exchange, orSelf);
}

/** The requested path as an href. A second slash at its start would make it another host's. */
export const requestedHref = ({ site, request }: RouteExchange): string =>
  site.hrefBase + tidy(pathnameOf(request)).replace(/^\/+/, '/');

function searchRel(exchange: RouteExchange, path: string): RelView[] {
  const { route, site, request } = exchange;
  const template = queryTemplateOf(route);
  if (!template) return [];
  const ui = uiOf(route, site, paramsOf(request));
  const link = { href: path + template, templated: true, ...queryMember(route, site), ...(ui && { ui }) };
  return [relView('search', link, { rel: 'search', target: route, address: addressOf(route, [], template) })];
}

/** A list's document without its items. */
export function listFrame(page: Page<unknown>, result: ListResult, exchange: RouteExchange): MaybePromise<View> {
  const { members, steps } = pagingOf(page);
  const path = requestedHref(exchange);
  const sent = rawQueryOf(exchange.request);
  // A list that answers a write has no URL at which to GET it again.
  const own =
    exchange.route.method === 'GET'
      ? [
          ...[['self', {}] as const, ...steps].map(([rel, query]) =>
            relView(rel, { href: path + queryWith(sent, query) }),
          ),
          ...searchRel(exchange, path),
        ]
      : [];
  if (page.meta && !result.meta)
    throw exchange.mistake('its Page has meta, but no class declares it.', 'Write @Collection({ meta: Dto }).');

  return then(result.meta && page.meta && plainProperties(result.meta, page.meta), (meta) =>
    then(relsOf(result.links, subjectOf(), exchange), (rels): View => ({
      kind: 'list',
      schema: result.schema,
      data: { ...members, ...meta },
      rels: [...own, ...rels],
      embedded: [],
    })),
  );
}

export const positionOfItems = ({ route }: RouteExchange): Position =>
  route.method === 'DELETE' ? 'deleted' : 'embedded';

export function listView(page: Page<unknown>, result: ListResult, exchange: RouteExchange): MaybePromise<View> {
  const { document } = result;
  const itemView = (value: unknown): MaybePromise<View> =>
    resourceView(document, itemOf(document, value, exchange), exchange, positionOfItems(exchange));
  return then(listFrame(page, result, exchange), (frame) =>
    then(mapBounded(page.items, exchange.api.settings.limits.concurrency, itemView), (views) => ({
      ...frame,
      embedded: [{ rel: 'item', many: true, views }],
    })),
  );
}
