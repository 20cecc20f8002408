import type { Exchange } from '../exchange/exchange.js';
import { warnOnce } from '../exchange/log-once.js';
import type { Match, Root, Route } from '../model/model.js';
import { middlewareAt } from '../model/routes/middleware.js';
import { fillPath, sampleOf } from '../model/routes/path.js';
import { isOfItem } from '../model/routes/roles.js';
import { rootFor } from '../model/routes/versions.js';
import { DerivedRequest, RequestTemplate } from '../nest/invoke/derived-request.js';
import { streamOf } from '../nest/read/http.js';
import { derive, unskipped } from '../policy/derive.js';
import { paramsFor } from '../policy/load.js';

// An OPTIONS has no route, and so no guards. The caller has to pass those of the GETs that would show the same links.

export type Routed = Match & { route: Route };

/** What the guards write, such as the user, is copied to the OPTIONS request for its interceptors and policies. */
async function passGuardsOf(
  { callable }: Route | Root,
  derived: DerivedRequest,
  exchange: Exchange,
  isRepeated = false,
): Promise<void> {
  const { guards } = await callable(exchange.request);
  await derived.mustPass(isRepeated ? unskipped(guards, exchange) : guards, exchange.response);
  derived.copyWritesToRealRequest();
}

export const passRootGuards = (root: Root, exchange: Exchange): Promise<void> =>
  passGuardsOf(root, new DerivedRequest(new RequestTemplate(exchange.request, root.nest), root.path, {}), exchange);

/** The GETs that lead to a route: itself if it is one, and the self or the collection that has its link. */
function readsLeadingTo(route: Route): Route[] {
  const { self, collection, parent } = route.resource;
  const ownSelf = isOfItem(route) ? self : undefined;
  const routes = route.method === 'GET' ? [route, ownSelf] : [ownSelf ?? collection ?? parent?.self];
  return [...new Set(routes)].filter((read) => read !== undefined);
}

/** Throws what the guards of those GETs would answer this caller. */
export async function passGuardsAt({ route, params }: Routed, exchange: Exchange): Promise<void> {
  const reads = readsLeadingTo(route);
  for (const read of reads)
    await passGuardsOf(read, derive(exchange, read, paramsFor(read, route, params)), exchange, read !== reads[0]);
  if (reads.length === 0) await passRootGuards(rootFor(exchange.api, route.resource.version), exchange);
}

/**
 * Whether one of those GETs has middleware that this request has not met, and that might refuse the caller. It cannot
 * be run from here: middleware takes connections, counts requests and waits for the response's events.
 */
export function missesMiddleware({ route, params }: Routed, { api, request }: Exchange): boolean {
  const missed = readsLeadingTo(route).find((read) => {
    const url = fillPath(read.path, paramsFor(read, route, params)) ?? sampleOf(read.path);
    return middlewareAt(api.application.platform, 'GET', url).some(
      ({ sawOptions }) => !sawOptions.has(streamOf(request)),
    );
  });
  if (!missed) return false;
  warnOnce(
    missed,
    `${missed.name}: OPTIONS does not run its route middleware, so it loads nothing and leaves out what a policy decides. ` +
      'Bind the middleware to all methods of the path, or make it a guard.',
  );
  return true;
}
