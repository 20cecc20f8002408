import { addressOf, queryTemplateOf, requestSource, type Source } from './address.js';
import type { Findings } from './findings.js';
import { groupBy } from './group-by.js';
import type { LinkPlan, NamedSchema, Resource, Route } from './model.js';
import { barePath, isSingleton } from './roles.js';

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

function entriesOf(resource: Resource): Route[] {
  const { collection, self, routes } = resource;
  const entries = collection
    ? [collection, isSingleton(resource) ? self : undefined]
    : [self, ...routes.filter(({ role }) => role === 'other')];
  return entries.filter((route): route is Route => route?.linked === true);
}

/** The links that lead into resources, from the root or from their parent, whose parameters `sources` fill. */
export function entryLinks(resources: Resource[], sources: readonly Source[]): LinkPlan[] {
  const versioned = resources.filter(({ version }) => version !== undefined).flatMap(entriesOf);
  const isReplaced = ({ rel }: Route): boolean => versioned.some((route) => route.rel === rel);
  return resources
    .flatMap((resource) => entriesOf(resource).filter((route) => resource.version !== undefined || !isReplaced(route)))
    .map((route) => linkTo(route, sources));
}

/** The links and actions on a collection's document. The request fills the parameters that they share with it. */
export function collectionLinks(collection: Route): LinkPlan[] {
  const { resource } = collection;
  const { literals, parameters } = resource.path;
  function sourcesFor(route: Route): Source[] {
    const differs = barePath(route).literals.findIndex((literal, index) => literal !== literals[index]);
    return parameters.slice(0, differs < 0 ? undefined : differs).map(({ name }) => requestSource(collection, name));
  }
  return resource.routes
    .filter(({ role, linked }) => role === 'other' && linked)
    .map((route) => linkTo(route, sourcesFor(route)));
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
