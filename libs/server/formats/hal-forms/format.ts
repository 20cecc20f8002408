import { MEDIA_TYPES, type Link } from '../../../wire/index.js';
import type { Site } from '../../exchange/site.js';
import type { Body } from '../../model/model.js';
import type { Rel } from '../../resolve/resolved.js';
import { bytesOf, type Format } from '../format.js';
import { halOf } from '../hal/from-view.js';
import { viewOf } from '../view.js';
import { propertiesOf } from './properties.js';

/** JSON, which an action reads beside the types that it names. HAL Explorer writes it whatever the template says. */
function contentTypeOf({ inputs }: Body, { content_type: type }: Link): string {
  // Files need multipart, and a handler with no `@Body()` reads the bytes itself.
  const keepsType = type === MEDIA_TYPES.multipart || (type === MEDIA_TYPES.form && inputs.length === 0);
  return keepsType ? type : MEDIA_TYPES.json;
}

function templateOf({ rel, links: [link], plan }: Rel, site: Site): [string, object][] {
  const route = plan?.target;
  if (!route || plan.keys || (route.method === 'GET' && !link.query)) return [];
  const target = link.href.replace(/\{\?.*\}$/, '');
  const needsQuery = route.method !== 'GET' && route.query?.schema.schema.required?.length;
  // A template's target is a URL: it has no room for a variable.
  if (target.includes('{') || needsQuery) return [];
  const template = {
    title: link.title,
    description: link.description,
    method: route.method,
    target: site.absolute(target),
    contentType: route.body && contentTypeOf(route.body, link),
    idempotency_key: link.idempotency_key,
    properties: propertiesOf(route, link, site),
  };
  return [[rel, template]];
}

export const halForms: Format = {
  mediaType: MEDIA_TYPES.halForms,
  ownMembers: ['_templates'],
  write(resolved, exchange) {
    const { site } = exchange;
    const document = halOf(viewOf(resolved, exchange), site, (hal, { rels }) => {
      const templates = rels.flatMap((rel) => templateOf(rel, site));
      return templates.length > 0 ? { ...hal, _templates: Object.fromEntries(templates) } : hal;
    });
    return {
      body: bytesOf(document),
      mediaType: document._templates ? MEDIA_TYPES.halForms : MEDIA_TYPES.hal,
      schema: resolved.schema,
    };
  },
};
