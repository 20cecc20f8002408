import type { Site } from '../../exchange/site.js';
import type { NamedSchema } from '../../model/model.js';
import { missingTermsOf } from './served-contexts.js';
import { strayTermsOf } from './stray-keywords.js';
import { VOCABULARY } from './terms.js';

/** A processor would resolve a relative IRI against the document, not the context, so it is resolved here. */
export function contextAt(site: Site, stored: object): object {
  const vocabulary = new URL(VOCABULARY, site.contextUrl({ name: 'any' })).href;
  const absolute = (_name: string, value: unknown): unknown =>
    typeof value === 'string' && value.startsWith(VOCABULARY) ? vocabulary + value.slice(VOCABULARY.length) : value;
  return JSON.parse(JSON.stringify(stored), absolute) as object;
}

/** A document's `@context`: a URL, and beside it any terms that this document needs. */
export function contextOf(
  schema: NamedSchema,
  data: Record<string, unknown>,
  hasReasons: boolean,
  site: Site,
): unknown {
  const missing = missingTermsOf(site.api).get(schema.name);
  const stray = strayTermsOf(data, schema.name, site.api);
  if (!missing && !stray && !hasReasons) return site.contextUrl(schema);
  // A reason is about this caller, and no fact about the resource.
  return [
    site.contextUrl(schema),
    { ...contextAt(site, { ...missing, ...stray }), ...(hasReasons && { _withheld: null }) },
  ];
}
