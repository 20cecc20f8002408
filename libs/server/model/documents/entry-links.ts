import type { LinkPlan, Resource, Route, Source } from '../model.js';
import { barePath, isSingleton } from '../routes/roles.js';
import { addressOf, queryTemplateOf, requestSource } from './address.js';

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
