import { MEDIA_TYPES, memoized, type JsonSchema, type Link, type UiHint } from '../../wire/index.js';
import type { Language } from '../exchange/language.js';
import type { Site } from '../exchange/site.js';
import type { Hint, LinkPlan, Route } from '../model/model.js';
import { fillPath } from '../model/routes/path.js';
import type { Offer } from '../policy/inquiry.js';
import { payloadToSend } from './payload.js';
import type { Item, LinkMembers } from './resolved.js';

const hintsOf = memoized(({ body, query }: Route): Hint[] => [...(query?.hints ?? []), ...(body?.hints ?? [])]);

/** Whether a link's `ui` depends on the link's own parameters, as the choices from a nested collection do. */
export const uiVaries = (route: Route): boolean =>
  hintsOf(route).some(({ choices }) => choices?.path.parameters.length);

/** Choices under another parent than the action's cannot be located, so that hint gives none. */
function choicesHref({ path }: Route, route: Route, params: Record<string, string>): string | undefined {
  const parent = (literals: string[]): string => literals.slice(0, path.parameters.length).join(':');
  if (parent(path.literals) !== parent(route.path.literals)) return undefined;
  return fillPath(
    path,
    Object.fromEntries(path.parameters.map(({ name }, index) => [name, params[route.path.parameters[index]?.name]])),
  );
}

export function uiOf(route: Route, site: Site, params: Record<string, string>): Record<string, UiHint> | undefined {
  const entries = hintsOf(route).flatMap(({ path, widget, options, choices }): [string, UiHint][] => {
    if (!choices) return [[path, { widget, ...(options && { options }) }]];
    const href = choicesHref(choices, route, params);
    return href === undefined ? [] : [[path, { widget, options: { href: site.hrefBase + href, ...options } }]];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function bodyMembers({ body }: Route, site: Site): LinkMembers {
  if (!body) return {};
  const [mediaType] = body.mediaTypes;
  return {
    body: body.inline && body.whole ? site.worded(body.whole) : { $ref: site.schemaUrl(body.schema) },
    ...(mediaType !== MEDIA_TYPES.json && { content_type: mediaType }),
  };
}

export const queryMember = ({ query }: Route, site: Site): { query: JsonSchema } => ({
  query: { $ref: site.schemaUrl(query!.schema) },
});

type Words = Pick<Link, 'title' | 'description'>;

const translatedWords = memoized((language: Language) =>
  memoized(({ declared: { action } }: Route): Words =>
    language.link({ title: action?.title, description: action?.description }),
  ),
);

/** An action's title and description, in the site's language. */
export const wordsOf = (route: Route, { language }: Site): Words =>
  language ? translatedWords(language)(route) : (route.declared.action ?? {});

/** What a link says besides its href, for every caller and every item. */
export function fixedMembers(
  { target, address, describedby, keys }: LinkPlan,
  site: Site,
  params: Record<string, string> = {},
): LinkMembers {
  const { idempotencyKey, deprecated } = target.declared.action ?? {};
  const { title, description } = wordsOf(target, site);
  const takesQuery = address.tail.includes('{?');
  // The link to a collection is no template, since clients take its href for a URL.
  const namesQuery = takesQuery || (target.role === 'collection' && target.query !== undefined);
  const ui = target.body || takesQuery ? uiOf(target, site, params) : undefined;
  return {
    ...(target.method !== 'GET' && { method: target.method }),
    ...(title && !keys && { title }),
    ...(description && !keys && { description }),
    ...(address.templated && { templated: true }),
    ...(namesQuery && queryMember(target, site)),
    ...(describedby && { describedby: site.schemaUrl(describedby) }),
    ...bodyMembers(target, site),
    ...(idempotencyKey && { idempotency_key: true }),
    ...(ui && { ui }),
    ...(deprecated && { deprecation: site.hrefTo(deprecated.href) }),
  };
}

/** What a policy adds to a link, or replaces in it. */
export function offeredMembers(
  route: Route,
  { narrowed, payload }: Offer,
  item: Item | undefined,
  site: Site,
): LinkMembers {
  return {
    ...(narrowed && { body: site.language?.schema(narrowed) ?? narrowed }),
    ...(payload && { payload: payloadToSend(payload, route, item) }),
  };
}
