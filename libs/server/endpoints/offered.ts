import { HttpException } from '@nestjs/common';
import { groupBy } from '../../wire/index.js';
import type { Exchange } from '../exchange/exchange.js';
import type { Match, Route } from '../model/model.js';
import { OUR_INTERCEPTOR } from '../model/routes/interception.js';
import { isOfItem, isOurs } from '../model/routes/roles.js';
import { intercepted, interceptorsFor } from '../nest/invoke/intercepted.js';
import { isCache } from '../nest/read/serializers.js';
import { subjectOf } from '../policy/conditions.js';
import { PLAIN_OFFER, type Offer, type Subject } from '../policy/inquiry.js';
import { load, paramsFor, parentOf } from '../policy/load.js';
import { offerOf } from '../policy/offer.js';
import { notFound } from '../policy/own-parent.js';
import { missesMiddleware, passGuardsAt, type Routed } from './options-guards.js';

/** The offer is undefined where Halyard cannot tell whether the caller may use the route. */
type Offered = [Route, Offer | undefined][];

const isShown = ({ linked, role }: Route): boolean => linked || role === 'self' || role === 'collection';

async function subjectAt({ route, params }: Routed, exchange: Exchange): Promise<Subject> {
  const { self } = route.resource;
  await parentOf(route, params, exchange);
  if (!isOfItem(route) || self?.result.kind !== 'single') return subjectOf();
  const selfParams = paramsFor(self, route, params);
  const resource = await load(self, selfParams, exchange, { isGuarded: true });
  if (!resource) throw notFound(route);
  return { ...subjectOf(resource, { head: '', params: selfParams }), visible: true };
}

async function offersAmong(matches: Routed[], subject: Subject, exchange: Exchange): Promise<Offered> {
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
  await passGuardsAt(matches[0], exchange);
  const needsPolicy = ({ policy, loads, resource, declared }: Route): boolean =>
    policy !== undefined || loads || resource.options.parent === true || declared.unlinked?.when !== undefined;
  if (!isOfItem(route) && !matches.some((match) => needsPolicy(match.route)))
    return offersAmong(matches, subjectOf(), exchange);
  if (missesMiddleware(matches[0], exchange)) {
    const open = matches.filter((match) => !needsPolicy(match.route));
    const unknown = matches.map((match) => match.route).filter((each) => needsPolicy(each) && isShown(each));
    return [
      ...(await offersAmong(open, subjectOf(), exchange)),
      ...unknown.map((each): Offered[number] => [each, undefined]),
    ];
  }

  await route.callable(exchange.request);
  const interceptors = interceptorsFor(exchange.api.application, route.nest, exchange.request).filter(
    (interceptor) => !(OUR_INTERCEPTOR in interceptor) && !isCache(interceptor),
  );
  const offered = await intercepted(interceptors, route.nest, exchange, async () =>
    offersAmong(matches, await subjectAt(matches[0], exchange), exchange),
  );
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
  // If the first controller refuses, so does OPTIONS, unless the root is here too. A later one only loses its methods.
  let decides = !matches.some(({ root }) => root);
  const offered: Offered = [];
  for (const group of groups.values()) {
    const offers = offersOfGroup(group, exchange);
    offered.push(...(await (decides ? offers : offers.catch(nothingIfRefused))));
    decides = false;
  }
  return offered;
}
