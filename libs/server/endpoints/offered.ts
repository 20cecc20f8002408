import { HttpException } from '@nestjs/common';
import { groupBy } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Match, Root, Route } from '../model/model.js';
import { OUR_INTERCEPTOR } from '../model/routes/interception.js';
import { isOfItem, isOurs } from '../model/routes/roles.js';
import { DerivedRequest } from '../nest/invoke/derived-request.js';
import { intercepted, sharedInterceptorsOf } from '../nest/invoke/intercepted.js';
import { isCache } from '../nest/read/serializers.js';
import { derive, unskipped } from '../policy/derive.js';
import { load, notFound, paramsFor } from '../policy/load.js';
import { offerOf, PLAIN_OFFER, subjectOf, type Offer, type Subject } from '../policy/offer.js';

type Routed = Match & { route: Route };
type Offered = [Route, Offer][];

const isShown = ({ linked, role }: Route): boolean => linked || role === 'self' || role === 'collection';

/** An OPTIONS has no guards of its own, so what these find is for its interceptors, providers and policies too. */
async function passGuardsOf(
  { callable }: Route | Root,
  derived: DerivedRequest,
  exchange: Exchange,
  again = false,
): Promise<void> {
  const { guards } = await callable(exchange.request);
  await derived.mustPass(again ? unskipped(guards, exchange) : guards, exchange.response);
  derived.shareFindings();
}

export const enterRoot = (root: Root, exchange: Exchange): Promise<void> =>
  passGuardsOf(root, new DerivedRequest(exchange.request, root.nest, root.path, {}), exchange);

/** Lets the caller in as a GET of this URL would, else of the document that links to it; and to an item as self would. */
async function enter({ route, params }: Routed, exchange: Exchange): Promise<void> {
  const { self, collection, parent, version } = route.resource;
  const ownSelf = isOfItem(route) ? self : undefined;
  const gates = route.method === 'GET' ? [route, ownSelf] : [ownSelf ?? collection ?? parent?.self];
  const routes = [...new Set(gates)].filter((gate) => gate !== undefined);
  for (const gate of routes)
    await passGuardsOf(gate, derive(exchange, gate, paramsFor(gate, route, params)), exchange, gate !== routes[0]);
  const { roots } = exchange.api;
  if (routes.length === 0) await enterRoot(roots.find((root) => root.version === version) ?? roots[0], exchange);
}

async function subjectAt({ route, params }: Routed, exchange: Exchange): Promise<Subject> {
  const { self } = route.resource;
  if (!isOfItem(route) || self?.result.kind !== 'single') return subjectOf();
  const selfParams = paramsFor(self, route, params);
  const resource = await load(self, selfParams, exchange, true);
  if (!resource) throw notFound(route);
  return { ...subjectOf(resource, { head: '', params: selfParams }), visible: true };
}

async function offersAmong(matches: Routed[], exchange: Exchange): Promise<Offered> {
  const subject = await subjectAt(matches[0], exchange);
  const offered: Offered = [];
  for (const { route, params } of matches.filter((match) => isShown(match.route))) {
    const offer = route.role === 'self' ? PLAIN_OFFER : await offerOf(route, subject, { head: '', params }, exchange);
    if (offer) offered.push([route, offer]);
  }
  return offered;
}

/** Loading and policies run inside the application's tenant and transaction interceptors, as for any other method. */
async function offersOfGroup(matches: Routed[], exchange: Exchange): Promise<Offered> {
  const [{ route }] = matches;
  await enter(matches[0], exchange);
  if (!isOfItem(route) && matches.every((match) => !match.route.policy)) return offersAmong(matches, exchange);

  await route.callable(exchange.request);
  const interceptors = sharedInterceptorsOf(exchange.api.application, route.nest, exchange.request).filter(
    (interceptor) => !(OUR_INTERCEPTOR in interceptor) && !isCache(interceptor),
  );
  const offered = await intercepted(interceptors, route.nest, exchange, () => offersAmong(matches, exchange));
  if (offered) return offered;
  throw exchange.mistake(
    `an interceptor of ${route.resource.controller.name} answered by itself.`,
    'Let it pass OPTIONS on.',
  );
}

function nothingIfRefused(error: unknown): Offered {
  if (error instanceof HttpException && error.getStatus() < 500) return [];
  throw error;
}

/** What the links would offer this caller now at one URL. */
export async function offeredAt(matches: Match[], exchange: Exchange): Promise<Offered> {
  // `/orders/import` is no order, though it fits `/orders/:id`.
  const fewest = Math.min(...matches.filter(isOurs).map(({ params }) => Object.keys(params).length));
  const routed = matches
    .filter((match): match is Routed => match.route !== undefined && Object.keys(match.params).length === fewest)
    .toSorted((a, b) => Number(b.route.method === 'GET') - Number(a.route.method === 'GET'));
  // A URL may hold routes of several controllers, each with its own guards.
  const groups = groupBy(routed, ({ route }): object =>
    isOfItem(route) ? (route.resource.self ?? route.resource) : route.resource.controller,
  );
  // The first one's refusal is the answer, unless the root is here too. Another's only leaves its methods out.
  let decides = !matches.some(({ root }) => root);
  const offered: Offered = [];
  for (const group of groups.values()) {
    const offers = offersOfGroup(group, exchange);
    offered.push(...(await (decides ? offers : offers.catch(nothingIfRefused))));
    decides = false;
  }
  return offered;
}
