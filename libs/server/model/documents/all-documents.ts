import type { DocumentPlan, EmbedPlan, LinkPlan, ListResult, Route } from '../model.js';

/** Every document that these routes can send, embedded ones too. */
export function documentsOf(routes: Route[]): DocumentPlan[] {
  return withEmbedded(
    routes.flatMap(({ result, events }) => ('document' in result ? result.document : (events ?? []))),
  );
}

/** The results of those routes that send a list. */
export const listsOf = (routes: Route[]): ListResult[] =>
  routes.flatMap(({ result }) => (result.kind === 'list' ? result : []));

/** Undefined where there is no route, or it sends something else than one resource. */
export const documentOf = (route: Route | undefined): DocumentPlan | undefined =>
  route?.result.kind === 'single' ? route.result.document : undefined;

export function withEmbedded(start: Iterable<DocumentPlan>): DocumentPlan[] {
  const documents = new Set(start);
  for (const holder of documents) {
    for (const embed of allEmbedsOf(holder))
      for (const { document } of [embed, ...embed.variants.values()]) documents.add(document);
  }
  return [...documents];
}

/** What a document may embed: what it always does, and then what it does on request. */
export const allEmbedsOf = ({ embeds, embeddables }: DocumentPlan): EmbedPlan[] =>
  embeddables.length === 0 ? embeds : embeds.length === 0 ? embeddables : [...embeds, ...embeddables];

/** Every link that a route's response can have, but self and paging. */
export const linksIn = (route: Route): LinkPlan[] => [
  ...(route.result.kind === 'list' ? route.result.links : []),
  ...documentsOf([route]).flatMap(({ links }) => links),
];
