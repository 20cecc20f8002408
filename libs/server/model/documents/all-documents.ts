import type { DocumentPlan, Route } from '../model.js';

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
