import { OutOfBounds, type Fetch } from '../../../mcp/index.js';
import type { Exchange } from '../../exchange/exchange.js';
import { isOpenToAgents } from '../../model/routes/agents.js';
import type { InnerRequests } from '../../nest/invoke/inner-requests.js';
import type { HttpRequest } from '../../nest/read/http.js';

/** They describe the request to the endpoint, and not who sends it. */
const NOT_THE_CALLERS =
  /^(:|mcp-|content-|if-|x-(http-)?method|(accept|accept-encoding|connection|keep-alive|te|trailer|transfer-encoding|upgrade|expect|range|prefer|idempotency-key|last-event-id)$)/;

function credentialsOf({ headers }: HttpRequest): Record<string, string> {
  const kept = Object.entries({ host: headers[':authority'], ...headers }).filter(
    ([name, value]) => value !== undefined && !NOT_THE_CALLERS.test(name),
  );
  return Object.fromEntries(kept.map(([name, value]) => [name, [value].flat().join(', ')]));
}

/** Requests to this application, as the caller of the endpoint would send them. */
export function innerFetch({ api, request: outer, site }: Exchange, requests: InnerRequests): Fetch {
  return async (url, init) => {
    const { origin, pathname, search } = new URL(url);
    const method = init.method ?? 'GET';
    const path = pathname.slice(site.prefix.length) || '/';
    const isOurs = origin === site.origin && `${pathname}/`.startsWith(`${site.prefix}/`);
    // Before anything runs, since a middleware may serve a path by itself.
    if (!isOurs || !isOpenToAgents(api.table.at(method, path))) throw new OutOfBounds(url, method);

    const encoded = new Request(origin, init);
    const body = Buffer.from(await encoded.arrayBuffer());
    const headers = { ...credentialsOf(outer), ...Object.fromEntries(encoded.headers), connection: 'close' };
    const visit = { isAdmitted: false };
    const response = await requests.send(
      outer,
      { method, path: path + search, headers, body, signal: init.signal! },
      visit,
    );
    if (visit.isAdmitted || !response.ok) return response;
    // A middleware has answered in the route's place.
    await response.body?.cancel();
    return new Response(null, { status: response.status });
  };
}
