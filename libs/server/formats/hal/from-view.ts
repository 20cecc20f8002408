import type { HalDocument, Link } from '../../../wire/index.js';
import type { Site } from '../../exchange/site.js';
import type { Rel } from '../../resolve/resolved.js';
import type { View } from '../view.js';

export const spelled = ({ many, links }: Rel): Link | Link[] => (many ? links : links[0]);

/** A view as HAL. `extend` lets a format that builds on HAL add to each document, embedded ones too. */
export function halOf(
  view: View,
  site: Site,
  extend?: (document: HalDocument, view: View) => HalDocument,
): HalDocument {
  const embedded = view.embedded.map(({ rel, many, views }) => {
    const documents = views.map((inner) => halOf(inner, site, extend));
    return [rel, many ? documents : documents[0]] as const;
  });
  const document: HalDocument = {
    $schema: site.schemaUrl(view.schema),
    ...view.data,
    _links: Object.fromEntries(view.rels.map((rel) => [rel.rel, spelled(rel)])),
    ...(embedded.length > 0 && { _embedded: Object.fromEntries(embedded) }),
    ...(view.withheld && { _withheld: view.withheld }),
  };
  return extend ? extend(document, view) : document;
}
