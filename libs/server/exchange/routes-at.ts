import type { Api, Match } from '../model/model.js';
import type { HttpRequest } from '../nest/read/http.js';
import { pathnameOf, routedPathOf } from '../nest/read/request-url.js';

/** The routes at a request's URL, for when the router has taken none. */
export function routesAt({ table, application }: Api, request: HttpRequest): Match[] {
  // On Fastify a middleware has Node's own request, whose URL lacks the path that the middleware is bound to.
  const asSent = application.platform.isFastify && !request.raw ? table.allAt(pathnameOf(request)) : [];
  return asSent.length > 0 ? asSent : table.allAt(routedPathOf(request));
}
