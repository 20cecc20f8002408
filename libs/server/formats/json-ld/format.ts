import { MEDIA_TYPES, type HalDocument } from '../../../wire/index.js';
import { isRead } from '../../nest/read/http.js';
import type { Format } from '../format.js';
import { halWriter } from '../hal/document-writer.js';
import { contextsOf, reportBadTerms } from './contexts.js';
import { linkedData } from './dialect.js';
import { contextAt } from './document-context.js';
import { reportKeywordNames } from './keyword-names.js';
import { selfSufficientOf, servedTermsOf } from './served-contexts.js';
import { strayTermsOf } from './stray-keywords.js';

const write = halWriter(linkedData);

export const jsonLd: Format = {
  mediaType: MEDIA_TYPES.jsonLd,
  contextsOf,
  contextAt,

  describe({ findings }, routes) {
    reportBadTerms(routes, findings);
    reportKeywordNames(routes, findings);
  },

  write: (resolved, { site }) => ({
    body: write(resolved, site),
    mediaType: MEDIA_TYPES.jsonLd,
    schema: resolved.schema,
  }),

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
