import { MEDIA_TYPES, type HalDocument } from '../../../wire/index.js';
import type { Site } from '../../exchange/site.js';
import type { Format } from '../format.js';
import { halOf } from '../hal/document.js';
import { selfHrefOf, type View } from '../view.js';
import { typeTermOf } from './contexts.js';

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
    '@context': site.contextUrl(view.schema),
    ...(self !== undefined && { '@id': site.absolute(self) }),
    '@type': view.kind === 'resource' ? typeTermOf(view.plan!.shape.dto) : OWN_TYPES[view.kind],
    ...document,
    ...references(view, site),
  };
}

export const jsonLd: Format = {
  write: (view, { site }) => ({
    document: halOf(view, site, (document, inner) => linked(document, inner, site)),
    mediaType: MEDIA_TYPES.jsonLd,
    schema: view.schema,
  }),
};
