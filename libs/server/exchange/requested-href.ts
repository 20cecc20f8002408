import type { HttpRequest } from '../nest/read/http.js';
import { mountPathOf, pathnameOf, routedPathOf } from '../nest/read/request-url.js';
import type { Exchange } from './exchange.js';
import { tidyPath } from './urls.js';

/** A proxy takes the site's prefix off before the request arrives. A mount or a rewrite does so after. */
function pathBelow(prefix: string, request: HttpRequest): string {
  const sent = pathnameOf(request);
  const mountPath = mountPathOf(request);
  const lead = mountPath || prefix;
  if (!lead) return sent;
  const routed = routedPathOf(request);
  if (sent === routed) return sent;
  if (sent.startsWith(`${lead}/`)) return sent.slice(lead.length);
  return sent === lead || mountPath ? routed : sent;
}

/** The requested path as an href. */
export const requestedHref = ({ site, request }: Exchange): string =>
  site.hrefBase + tidyPath(pathBelow(site.prefix, request));
