import type { DocumentPlan, Route } from '../model.js';

/** Every document that these routes can send, embedded ones too. */
export function documentsOf(routes: Route[]): DocumentPlan[] {
  const documents = new Set(routes.flatMap(({ result }) => ('document' in result ? result.document : [])));
  for (const { embeds } of documents) for (const { document } of embeds) documents.add(document);
  return [...documents];
}
