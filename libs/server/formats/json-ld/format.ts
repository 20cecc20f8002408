import { MEDIA_TYPES, memoized, type HalDocument } from '../../../wire/index.js';
import type { Site } from '../../exchange/site.js';
import { isRead } from '../../nest/read/http.js';
import { bytesOf, type Format } from '../format.js';
import { halOf } from '../hal/from-view.js';
import { selfHrefOf, viewOf, type View } from '../view.js';
import { contextsOf, reportBadTerms, typeTermOf, VOCABULARY } from './contexts.js';

const OWN_TYPES = { list: 'Collection', root: 'ApiRoot' };

/** The URL of each `@Related` resource, under its rel, which no property can be named like. */
function references({ rels }: View, site: Site): Record<string, string | string[]> {
  const related = rels.filter(({ plan }) => plan?.keys);
  return Object.fromEntries(
    related.map(({ rel, many, links }) => {
      const urls = links.map(({ href }) => site.absolute(href));
      return [rel, many ? urls : urls[0]];
    }),
  );
}

function linked(document: HalDocument, view: View, site: Site): HalDocument {
  const self = selfHrefOf(view);
  return {
    // A reason is about this caller, and no fact about the resource.
    '@context': view.withheld ? [site.contextUrl(view.schema), { _withheld: null }] : site.contextUrl(view.schema),
    ...(self !== undefined && { '@id': site.absolute(self) }),
    '@type': view.kind === 'resource' ? typeTermOf(view.plan!.shape.dto) : OWN_TYPES[view.kind],
    ...document,
    ...references(view, site),
  };
}

const runningContexts = memoized(contextsOf);

export const jsonLd: Format = {
  mediaType: MEDIA_TYPES.jsonLd,
  describe: ({ findings }, routes) => reportBadTerms(routes, findings),
  contextsOf: runningContexts,

  write(resolved, exchange) {
    const { site } = exchange;
    const document = halOf(viewOf(resolved, exchange), site, (inner, view) => linked(inner, view, site));
    return { body: bytesOf(document), mediaType: MEDIA_TYPES.jsonLd, schema: resolved.schema };
  },

  /** Lets a processor read other JSON as JSON-LD, where a context fits it. */
  linkFrom({ mediaType, schema }, { api, request, site }) {
    if (!isRead(request) || mediaType === MEDIA_TYPES.jsonLd || !Object.hasOwn(runningContexts(api), schema.name))
      return undefined;
    return `<${site.contextUrl(schema)}>; rel="http://www.w3.org/ns/json-ld#context"; type="${MEDIA_TYPES.jsonLd}"`;
  },

  /** A processor would resolve a relative IRI against the document, not the context, so it is resolved here. */
  contextAt(site, stored) {
    const vocabulary = new URL(VOCABULARY, site.contextUrl({ name: 'any' })).href;
    const absolute = (_name: string, value: unknown): unknown =>
      typeof value === 'string' && value.startsWith(VOCABULARY) ? vocabulary + value.slice(VOCABULARY.length) : value;
    return JSON.parse(JSON.stringify(stored), absolute) as object;
  },
};
