import type { DocumentPlan, LinkPlan, Route } from '../model.js';

/** Every document that these routes can send, embedded ones too. */
export function documentsOf(routes: Route[]): DocumentPlan[] {
  return withEmbedded(routes.flatMap(({ result }) => ('document' in result ? result.document : [])));
}

export function withEmbedded(start: Iterable<DocumentPlan>): DocumentPlan[] {
  const documents = new Set(start);
  for (const { embeds } of documents) {
    for (const embed of embeds) for (const { document } of [embed, ...embed.variants.values()]) documents.add(document);
  }
  return [...documents];
}

/** Every link that a route's response can have, but self and paging. */
export const linksIn = (route: Route): LinkPlan[] => [
  ...(route.result.kind === 'list' ? route.result.links : []),
  ...documentsOf([route]).flatMap(({ links }) => links),
];
