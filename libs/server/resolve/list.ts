import { unwrapped } from '../../schema/index.js';
import { memoized } from '../../wire/index.js';
import type { Page } from '../api/page.js';
import { paramsOf, type RouteExchange } from '../exchange/exchange.js';
import { requestedHref } from '../exchange/requested-href.js';
import { queryWith } from '../exchange/urls.js';
import { addressOf, queryTemplateOf } from '../model/documents/address.js';
import type { LinkPlan, ListResult, Route } from '../model/model.js';
import { rawQueryOf } from '../nest/read/request-url.js';
import { wrongResult } from '../policy/resource-check.js';
import { itemOf } from './item-of.js';
import { resolveItem } from './items.js';
import { queryMember, uiOf, uiVaries } from './link-members.js';
import { resolveLinks } from './links.js';
import { pagingOf } from './paging.js';
import type { Pass } from './pass.js';
import { plainProperties } from './properties/plain-properties.js';
import { listingOf, singleRel, type Item, type Listing, type Rel } from './resolved.js';

export function notAList(value: unknown, { document }: ListResult, exchange: RouteExchange): Error {
  const orSelf = exchange.route.role === 'collection' ? ' If the route gives one resource, mark it @Self().' : '';
  return wrongResult(value, `an array or a Page of ${document.shape.dto.name}`, exchange, orSelf);
}

const searchPlanOf = memoized((route: Route): LinkPlan => ({
  rel: 'search',
  target: route,
  address: addressOf(route, [], queryTemplateOf(route)),
}));

function searchRel({ route, site, request }: RouteExchange, path: string): Rel[] {
  const template = queryTemplateOf(route);
  if (!template) return [];
  const ui = uiOf(route, site, uiVaries(route) ? paramsOf(request) : {});
  const link = { href: path + template, templated: true, ...queryMember(route, site), ...(ui && { ui }) };
  return [singleRel('search', link, searchPlanOf(route))];
}

/** The links that come from the request. A list that answers a write has no URL at which to GET it again. */
function ownRelsOf(steps: ReturnType<typeof pagingOf>['steps'], exchange: RouteExchange): Rel[] {
  if (exchange.route.method !== 'GET') return [];
  const path = requestedHref(exchange);
  const sent = rawQueryOf(exchange.request);
  const rels = [['self', {}] as const, ...steps].map(([rel, query]) =>
    singleRel(rel, { href: path + queryWith(sent, query) }),
  );
  return [...rels, ...searchRel(exchange, path)];
}

function resolveMeta({ meta }: Page<unknown>, result: ListResult, listing: Listing, pass: Pass): void {
  if (!meta) return;
  try {
    if (!result.meta)
      throw pass.exchange.mistake('its Page has meta, but no class declares it.', 'Write @Collection({ meta: Dto }).');
    pass.work.wait(plainProperties(result.meta, meta, pass.walk), (members) => Object.assign(listing.data, members));
  } catch (error) {
    pass.unreadable(error);
  }
}

/** Gives the list at once, and fills it as the pass goes on. */
export function resolveList(page: Page<unknown>, result: ListResult, exchange: RouteExchange, pass: Pass): Listing {
  const { members, steps } = pagingOf(page);
  const listing = listingOf('list', result, members, pass.isFinal ? ownRelsOf(steps, exchange) : []);
  resolveMeta(page, result, listing, pass);
  listing.earlier = pass.memory.listing;
  resolveLinks(result, listing, pass);

  const position = exchange.route.method === 'DELETE' ? 'deleted' : 'embedded';
  const resolveInTurn = (item: Item): void => pass.work.add(() => resolveItem(item, pass));
  for (const value of page.items) {
    const item = itemOf(result.document, unwrapped(value), position, pass);
    if (!item) continue;
    listing.items.push(item);
    if (pass.work.isFull) resolveInTurn(item);
    else resolveItem(item, pass);
  }
  return listing;
}
