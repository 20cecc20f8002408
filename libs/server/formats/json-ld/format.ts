import { isDeepStrictEqual } from 'node:util';
import { MEDIA_TYPES, type HalDocument } from '../../../wire/index.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Site } from '../../exchange/site.js';
import { isRead } from '../../nest/read/http.js';
import { bytesOf, type Format } from '../format.js';
import { halOf } from '../hal/from-view.js';
import { selfHrefOf, viewOf, type View } from '../view.js';
import { contextsOf, reportBadTerms, typeTermOf } from './contexts.js';
import { reportKeywordNames } from './keyword-names.js';
import { missingTermsOf, selfSufficientOf, servedTermsOf } from './served-contexts.js';
import { strayTermsOf } from './stray-keywords.js';
import { isKeyword, VOCABULARY } from './terms.js';

const OWN_TYPES = { list: 'Collection', root: 'ApiRoot' };

/** The URL of each `@Related` resource, under its rel, which no property can be named like. */
function references({ rels, embedded }: View, site: Site): Record<string, string | string[]> {
  const entries = rels.flatMap(({ rel, many, links, plan }): [string, string | string[]][] => {
    if (!plan?.keys) return [];
    const hrefs = links.map(({ href }) => href);
    // The same list under `_embedded` would be a second value.
    if (many && isDeepStrictEqual(embedded.find((inner) => inner.rel === rel)?.views.map(selfHrefOf), hrefs)) return [];
    const urls = hrefs.map((href) => site.absolute(href));
    return [[rel, many ? urls : urls[0]]];
  });
  return Object.fromEntries(entries);
}

/** A processor would resolve a relative IRI against the document, not the context, so it is resolved here. */
function contextAt(site: Site, stored: object): object {
  const vocabulary = new URL(VOCABULARY, site.contextUrl({ name: 'any' })).href;
  const absolute = (_name: string, value: unknown): unknown =>
    typeof value === 'string' && value.startsWith(VOCABULARY) ? vocabulary + value.slice(VOCABULARY.length) : value;
  return JSON.parse(JSON.stringify(stored), absolute) as object;
}

function contextOf({ schema, data, withheld }: View, { api, site }: Exchange): unknown {
  const [missing, stray] = [missingTermsOf(api).get(schema.name), strayTermsOf(data, schema.name, api)];
  if (!missing && !stray && !withheld) return site.contextUrl(schema);
  // A reason is about this caller, and no fact about the resource.
  return [
    site.contextUrl(schema),
    { ...contextAt(site, { ...missing, ...stray }), ...(withheld && { _withheld: null }) },
  ];
}

function linked(document: HalDocument, view: View, exchange: Exchange): HalDocument {
  const { site } = exchange;
  const self = selfHrefOf(view);
  return {
    '@context': contextOf(view, exchange),
    ...(self !== undefined && { '@id': site.absolute(self) }),
    '@type': view.kind === 'resource' ? typeTermOf(view.plan!.shape.dto) : OWN_TYPES[view.kind],
    ...(Object.fromEntries(Object.entries(document).filter(([name]) => !isKeyword(name))) as HalDocument),
    ...references(view, site),
  };
}

export const jsonLd: Format = {
  mediaType: MEDIA_TYPES.jsonLd,
  contextsOf,
  contextAt,

  describe({ findings }, routes) {
    reportBadTerms(routes, findings);
    reportKeywordNames(routes, findings);
  },

  write(resolved, exchange) {
    const document = halOf(viewOf(resolved, exchange), exchange.site, (inner, view) => linked(inner, view, exchange));
    return { body: bytesOf(document), mediaType: MEDIA_TYPES.jsonLd, schema: resolved.schema };
  },

  /** Lets a processor read other JSON as JSON-LD, where a context fits it. */
  linkFrom({ body, mediaType, schema }, { api, request, site }) {
    if (!isRead(request) || mediaType === MEDIA_TYPES.jsonLd || !selfSufficientOf(api).has(schema.name))
      return undefined;
    const { ownMembers } = api.formats.find((format) => format.mediaType === mediaType) ?? {};
    if (ownMembers?.some((name) => servedTermsOf(api, schema.name)[name] !== null)) return undefined;
    if (body.includes('"@') && strayTermsOf(JSON.parse(body.toString()) as HalDocument, schema.name, api))
      return undefined;
    return `<${site.contextUrl(schema)}>; rel="http://www.w3.org/ns/json-ld#context"; type="${MEDIA_TYPES.jsonLd}"`;
  },
};
