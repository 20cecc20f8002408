import { OutOfBounds, type Fetch } from '../../../mcp/index.js';
import type { Exchange } from '../../exchange/exchange.js';
import { isOpenToAgents } from '../../model/routes/agents.js';
import type { InnerRequests } from '../../nest/invoke/inner-requests.js';
import type { HttpRequest } from '../../nest/read/http.js';
import { flatHeaders } from './flat-headers.js';

/** These headers describe the request to the endpoint. All others may say who the caller is, and are passed on. */
const ABOUT_THE_REQUEST =
  /^(mcp-|content-|if-|x-(http-)?method|(accept|accept-encoding|connection|keep-alive|te|trailer|transfer-encoding|upgrade|expect|range|prefer|idempotency-key|last-event-id)$)/;

function credentialsOf({ headers }: HttpRequest): Record<string, string> {
  const all = flatHeaders({ host: headers[':authority'] as string | undefined, ...headers });
  return Object.fromEntries(all.filter(([name]) => !ABOUT_THE_REQUEST.test(name)));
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
    const visit = { method, isDocument: false };
    const response = await requests.send(
      outer,
      { method, path: path + search, headers, body, signal: init.signal! },
      visit,
    );
    if (visit.isDocument || !response.ok) return response;
    // A raw route has answered, or a middleware in the route's place.
    await response.body?.cancel();
    const location = response.headers.get('location');
    return new Response(null, { status: response.status, headers: location ? { location } : {} });
  };
}
