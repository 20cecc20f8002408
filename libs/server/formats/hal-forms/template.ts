import { MEDIA_TYPES, type Link } from '../../../wire/index.js';
import type { Site } from '../../exchange/site.js';
import type { Body } from '../../model/model.js';
import type { Rel } from '../../resolve/resolved.js';
import type { Member } from '../writing.js';
import { propertiesOf } from './properties.js';

/** JSON, which an action reads beside the types that it names. HAL Explorer writes it whatever the template says. */
function contentTypeOf({ inputs }: Body, { content_type: type }: Link): string {
  // Files need multipart, and a handler with no `@Body()` reads the bytes itself.
  const keepsType = type === MEDIA_TYPES.multipart || (type === MEDIA_TYPES.form && inputs.length === 0);
  return keepsType ? type : MEDIA_TYPES.json;
}

const targetOf = ({ href }: Link): string => href.replace(/\{\?.*\}$/, '');

export function hasTemplate({ links: [link], plan }: Rel): boolean {
  if (!plan || plan.keys) return false;
  const { method, query } = plan.target;
  // A template's target is a URL: it has no room for a variable, nor for a query that a write needs.
  if (targetOf(link).includes('{')) return false;
  return method === 'GET' ? Boolean(link.query) : !query?.schema.schema.required?.length;
}

export function asTemplate(rel: Rel, site: Site): Member | undefined {
  if (!hasTemplate(rel)) return undefined;
  const [link] = rel.links;
  const route = rel.plan!.target;
  const template = {
    title: link.title,
    description: link.description,
    method: route.method,
    target: site.absolute(targetOf(link)),
    contentType: route.body && contentTypeOf(route.body, link),
    idempotency_key: link.idempotency_key,
    properties: propertiesOf(route, link, site),
  };
  return [rel.rel, template];
}
