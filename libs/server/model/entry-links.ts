import { addressOf, queryTemplateOf, requestSource, type Source } from './address.js';
import type { Findings } from './findings.js';
import { groupBy } from './group-by.js';
import type { LinkPlan, NamedSchema, Resource, Route } from './model.js';

export function resultSchemaOf({ result }: Route): NamedSchema | undefined {
  if (result.kind === 'list') return result.schema;
  return result.kind === 'single' ? result.document.schema : undefined;
}

const linkTo = (route: Route, sources: readonly Source[]): LinkPlan => ({
  rel: route.rel,
  target: route,
  // A collection tells its query by its own `search` link.
  address: addressOf(route, sources, route.role === 'other' ? queryTemplateOf(route) : ''),
});

/** The links that lead into a resource, from the root or from its parent, whose parameters `sources` fill. */
export function entryLinks(
  { collection, self, routes, path, itemPath }: Resource,
  sources: readonly Source[],
): LinkPlan[] {
  const isSingleton = itemPath?.parameters.length === path.parameters.length;
  const entries = collection
    ? [collection, isSingleton ? self : undefined]
    : [self, ...routes.filter(({ role }) => role === 'other')];
  return entries.filter((route): route is Route => route?.linked === true).map((route) => linkTo(route, sources));
}

/** The links and actions on a collection's document. */
export function collectionLinks(collection: Route): LinkPlan[] {
  const { resource } = collection;
  const sources = resource.path.parameters.map(({ name }) => requestSource(collection, name));
  return resource.routes
    .filter(({ role, linked }) => role === 'other' && linked)
    .map((route) => linkTo(route, sources));
}

export interface Rel {
  rel: string;
  /** The handler or property that gives it. */
  giver: string;
}

export const relsOf = (links: LinkPlan[]): Rel[] => links.map(({ rel, target }) => ({ rel, giver: target.name }));

export function reportRelCollisions(document: string, rels: Rel[], reserved: string[], findings: Findings): void {
  const fix = "Give it another: @Action({ rel }), @Collection({ rel }), or the property decorator's own.";
  for (const [rel, [first, ...others]] of groupBy(rels, (entry) => entry.rel)) {
    if (reserved.includes(rel))
      findings.problem(first.giver, `its rel "${rel}" is already a link or a property of ${document}.`, fix);
    for (const { giver } of others)
      findings.problem(giver, `its rel "${rel}" on ${document} is also that of ${first.giver}.`, fix);
  }
}
