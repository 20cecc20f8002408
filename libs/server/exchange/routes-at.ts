import type { Api, Match } from '../model/model.js';
import { pathnameIn, pathnameOf, type HttpRequest } from '../nest/read/http.js';

/** The routes at a request's URL, for when the router has taken none: at the URL as it was sent, else as it was rewritten. */
export function routesAt({ table }: Api, request: HttpRequest): Match[] {
  const asSent = table.allAt(pathnameOf(request));
  return asSent.length > 0 ? asSent : table.allAt(pathnameIn(request.url));
}
