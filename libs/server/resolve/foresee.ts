import { mapAll, then, type MaybePromise } from '../../wire/index.js';
import { isPage } from '../api/page.js';
import type { Exchange, RouteExchange } from '../exchange/exchange.js';
import { locate } from '../exchange/place.js';
import { documentsOf } from '../model/documents/all-documents.js';
import type { DocumentPlan, LinkPlan, Route } from '../model/model.js';
import { mapBounded } from '../policy/bounded-map.js';
import { unwrapEarly } from '../policy/load.js';
import { gateOf, subjectOf, type Subject } from '../policy/offer.js';
import { hasKey } from '../policy/resource-check.js';
import { embeddedItems, isOnTrail, itemOf, type Item, type Trail } from './embeds.js';

function askLinks(links: LinkPlan[], subject: Subject, exchange: Exchange): MaybePromise<unknown> {
  return mapAll(links, ({ target, address, keys }) => {
    const gate = keys ? undefined : gateOf(target);
    const place = gate && locate(address, subject.resource, exchange);
    return place && gate(subject, place, exchange);
  });
}

function askItem(document: DocumentPlan, item: Item, exchange: Exchange, holder?: Trail): MaybePromise<unknown> {
  if (isOnTrail(holder, item.resource)) return undefined;
  const trail = { resource: item.resource, holder };
  return then(askLinks(document.links, item, exchange), () =>
    mapAll(document.embeds, (plan) =>
      then(embeddedItems(plan, item.resource, exchange), (items = []) =>
        mapAll(items, (inner) => askItem(plan.document, inner, exchange, trail)),
      ),
    ),
  );
}

/** Whether rendering would ask policies outside an interceptor of the application's that they should run inside. */
export function needsForesight(route: Route): boolean {
  const { interceptors, result, method } = route;
  if (interceptors.length === 0 || !('document' in result) || method === 'DELETE') return false;
  const links = [
    ...(result.kind === 'list' ? result.links : []),
    ...documentsOf([route]).flatMap((document) => [document.self ?? [], document.links].flat()),
  ];
  return links.some(({ target }) => target.policy !== undefined || target.linkGuards.length > 0);
}

function candidatesIn(given: unknown, document: DocumentPlan, { route, request }: RouteExchange): unknown[] {
  const value = unwrapEarly(given, route, document, request.query);
  return (isPage(value) ? value.items : [value].flat()).filter((candidate) => hasKey(document, candidate));
}

/**
 * Asks the policies of a result's links while the application's tenant and transaction interceptors are still around
 * the call. Rendering, which runs outside them, then finds the answers.
 */
export function foresee(given: unknown, exchange: RouteExchange): MaybePromise<unknown> {
  const { result } = exchange.route;
  if (!('document' in result)) return undefined;
  const { document } = result;
  exchange.foresees = true;
  return then(askLinks(result.kind === 'list' ? result.links : [], subjectOf(), exchange), () =>
    mapBounded(candidatesIn(given, document, exchange), exchange.api.settings.limits.concurrency, (value) =>
      askItem(document, itemOf(document, value, exchange), exchange),
    ),
  );
}
