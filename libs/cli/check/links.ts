import { expand, headerLinks } from '../../client/internal.js';
import { isRecord, memberOf, type Link } from '../../wire/index.js';

export type Relation = [rel: string, link: Link];

/** These name a schema, an origin or an identifier, and promise no page. */
const NOT_PAGES = ['describedby', 'curies', 'profile', 'type', 'preconnect', 'dns-prefetch'];

const TEXT_MEMBERS = ['method', 'describedby', 'content_type'];

const isWellFormed = (link: unknown): link is Link =>
  typeof memberOf(link, 'href') === 'string' &&
  TEXT_MEMBERS.every((name) => typeof (memberOf(link, name) ?? '') === 'string');

/** A document's links, and the rels under which it has something else. */
export function linksIn(document: unknown): { relations: Relation[]; malformed: string[] } {
  const links = memberOf(document, '_links');
  const entries = Object.entries(isRecord(links) ? links : {}).flatMap(([rel, value]) =>
    [value].flat().map((link): [string, unknown] => [rel, link]),
  );
  return {
    relations: entries.filter((entry): entry is Relation => isWellFormed(entry[1]) && !NOT_PAGES.includes(entry[0])),
    malformed: entries.filter(([, link]) => !isWellFormed(link)).map(([rel]) => rel),
  };
}

export const linksInHeader = (headers: Headers): Relation[] =>
  [...headerLinks(headers.get('link'))]
    .filter(([rel]) => !NOT_PAGES.includes(rel))
    .flatMap(([rel, links]) => links.map((link): Relation => [rel, link]));

/** The collections from which a form takes its choices. */
export const choicesOf = ([rel, { ui }]: Relation): Relation[] =>
  Object.entries(isRecord(ui) ? ui : {}).flatMap(([property, hint]): Relation[] => {
    const href = memberOf(memberOf(hint, 'options'), 'href');
    return typeof href === 'string' ? [[`${rel}.ui.${property}`, { href, templated: href.includes('{') }]] : [];
  });

/** The href with no variable given. Undefined where that leads elsewhere: `/users/{id}`. Throws on a bad template. */
export const bareHref = (link: Link): string | undefined =>
  link.templated && /\{(?![?&#])[^{}]*\}/.test(link.href) ? undefined : expand(link);
