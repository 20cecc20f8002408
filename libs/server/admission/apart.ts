import type { Exchange } from '../exchange/exchange.js';
import type { Route } from '../model/model.js';
import { isOfItem } from '../model/routes/roles.js';
import { notAllowed, requireAllow, requireWhen, type AskedAbout } from '../policy/ask.js';
import { passesLinkGuards } from '../policy/link-guards.js';
import { paramsFor, parentOf, requireSelf } from '../policy/load.js';

/** The checks of `admit` that need no request to the route itself, on a resource that is at hand. */
export async function admitApart(
  route: Route,
  exchange: Exchange,
  resource: object | undefined,
  params: Record<string, string>,
): Promise<AskedAbout> {
  const self = isOfItem(route) ? route.resource.self : undefined;
  const ofSelf = self && paramsFor(self, route, params);
  const guarded: [Route, Record<string, string>][] = [[route, params]];
  if (self && self !== route && route.loads) guarded.push([self, ofSelf!]);
  for (const [each, own] of guarded)
    if (each.linkGuards.length > 0 && !(await passesLinkGuards(each, own, exchange))) throw notAllowed(false);
  const parent = await parentOf(route, params, exchange, { isQuiet: true });
  if (self) await requireSelf(self, exchange, { resource, params: ofSelf!, parent });
  const about = { resource: isOfItem(route) ? resource : undefined, params, parent };
  if (route === self) return about;
  await requireAllow(route, exchange, about);
  await requireWhen(route, exchange, about);
  return about;
}
