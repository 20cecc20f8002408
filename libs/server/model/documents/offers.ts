import { returnsNoValue } from '../../nest/read/responses.js';
import type { NestRoute } from '../../nest/read/routes.js';
import type { Api, LinkPlan, Route } from '../model.js';
import { sampleOf } from '../routes/path.js';
import { linksIn } from './all-documents.js';

/** A route or a root whose response has links. Whoever sees them has passed its guards and its middleware. */
export interface Offerer {
  name: string;
  nest: NestRoute;
  /** One of its URLs. */
  url: string;
}

/** For each route that a link leads to, those whose responses have that link, in embedded copies too. Reads come first. */
export function offerersByTarget({ routes, roots }: Api): Map<Route, Set<Offerer>> {
  const offerers = new Map<Route, Set<Offerer>>();
  function add(offerer: Offerer, links: LinkPlan[]): void {
    for (const { target } of links) offerers.set(target, (offerers.get(target) ?? new Set<Offerer>()).add(offerer));
  }
  for (const { nest, path, links } of roots) add({ name: 'the root', nest, url: path }, links);
  const reads = routes.filter(({ method }) => method === 'GET');
  const writes = routes.filter(({ method, nest }) => method !== 'GET' && !returnsNoValue(nest));
  for (const route of [...reads, ...writes])
    add({ name: route.name, nest: route.nest, url: sampleOf(route.path) }, linksIn(route));
  return offerers;
}
