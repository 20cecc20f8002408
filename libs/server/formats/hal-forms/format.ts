import { MEDIA_TYPES } from '../../../wire/index.js';
import type { Site } from '../../exchange/site.js';
import { fragment, output } from '../../resolve/properties/output.js';
import type { Rel, Resolved } from '../../resolve/resolved.js';
import type { Format } from '../format.js';
import { halWriter } from '../hal/document-writer.js';
import { LinkText, linkWriter } from '../link-writer.js';
import { plannedRelOf, plannedRelsOf, relsOfListing } from '../rels.js';
import { asTemplate, hasTemplate } from './template.js';

const OPEN_TEMPLATES = fragment('"_templates":{');

const write = halWriter({
  endOf(document, site) {
    const self = document.self && new LinkText(document.self, site, asTemplate);
    const links = document.links.map((plan) => (plan.keys ? undefined : linkWriter(plan, site, asTemplate)));
    return (item) => {
      const start = output.openOptional(OPEN_TEMPLATES);
      if (item.self) self!.write(item.self);
      for (let index = 0; index < links.length; index++) links[index]?.(item.links[index]);
      output.closeOptional(start);
    };
  },

  listingOf(members, _listing, rels, site) {
    const templates = rels.filter(hasTemplate).map((rel) => asTemplate(rel, site)!);
    return templates.length > 0 ? { ...members, _templates: Object.fromEntries(templates) } : members;
  },
});

/** The links that could have a template at the top of the document. */
function topRelsOf(resolved: Resolved, site: Site): Rel[] {
  if (resolved.kind !== 'resource') return relsOfListing(resolved, site);
  const { item } = resolved;
  const { self, links } = item.document;
  return [(self && plannedRelOf(self, item.self, site)) ?? [], plannedRelsOf(links, item, site)].flat();
}

export const halForms: Format = {
  mediaType: MEDIA_TYPES.halForms,
  ownMembers: ['_templates'],
  write: (resolved, { site }) => ({
    body: write(resolved, site),
    // A HAL-FORMS document must have a template.
    mediaType: topRelsOf(resolved, site).some(hasTemplate) ? MEDIA_TYPES.halForms : MEDIA_TYPES.hal,
    schema: resolved.schema,
  }),
};
