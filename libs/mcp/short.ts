import type { Link, Resource } from '../client/index.js';
import { methodOf, strongTag, withheldIn } from '../client/internal.js';
import { isRecord, MEDIA_TYPES, memberOf, type Members } from '../wire/index.js';

// A document as a model reads it: what it holds and what can be done, with no schema and nothing said twice.

/** An agent has no use for these: they lead to this document, or to a description of the API. */
const UNLISTED_RELS = ['self', 'describedby', 'service-desc', 'service-meta'];
const LONGEST_CELL = 80;
const DEEPEST_EMBED = 8;

const isAction = (link: Link): boolean => methodOf(link) !== 'GET';
const unlessEmpty = (entries: [string, unknown][]): Members | undefined =>
  entries.length > 0 ? Object.fromEntries(entries) : undefined;

/** As a path, where it is on the document's own origin. A template stays one. */
export function shortUrl(href: string, base: string): string {
  const { origin } = new URL(base);
  const [, fixed, template] = /^([^{]*)(.*)/s.exec(href)!;
  const url = URL.canParse(fixed, base) ? new URL(fixed, base).href : fixed;
  return (url.startsWith(`${origin}/`) ? url.slice(origin.length) : url) + template;
}

const ownUrlOf = (resource: Resource): string | undefined =>
  resource.can('self') ? shortUrl(resource.url, resource.base) : undefined;

export const actionsOf = (resource: Resource): string[] => resource.rels.filter((rel) => isAction(resource.link(rel)));

export const followedRelsOf = (resource: Resource): string[] =>
  resource.rels.filter((rel) => !isAction(resource.link(rel)) && !UNLISTED_RELS.includes(rel));

const embeddedRelsOf = ({ document }: Resource): string[] => Object.keys(memberOf(document, '_embedded') ?? {});

const isSeveral = ({ document }: Resource, member: string, rel: string): boolean =>
  Array.isArray(memberOf(memberOf(document, member), rel));

function summaryOf(link: Link): string {
  const isUpload = link.content_type === MEDIA_TYPES.multipart;
  const notes = [
    isUpload && 'may need a file, which you cannot send',
    link.body && 'takes a body',
    link.templated && 'takes variables',
    link.deprecation && 'deprecated',
  ];
  return [link.title ?? methodOf(link), ...notes].filter(Boolean).join('; ');
}

function cellOf(value: unknown): unknown {
  if (typeof value === 'string')
    return value.length > LONGEST_CELL ? `${value.slice(0, LONGEST_CELL).toWellFormed()}…` : value;
  if (typeof value !== 'object' || JSON.stringify(value).length <= LONGEST_CELL) return value ?? null;
  return Array.isArray(value) ? `… (${value.length})` : '…';
}

/** What an item embeds is shown only where the agent has asked for it. */
function rowOf(item: Resource, embed: readonly string[]): Members {
  const data = Object.entries(isRecord(item.data) ? item.data : {}).map(([name, value]) => [name, cellOf(value)]);
  const embedded = embeddedRelsOf(item).flatMap((rel) => {
    const inner = embed.filter((path) => path.split('.')[0] === rel).map((path) => path.slice(rel.length + 1));
    if (inner.length === 0) return [];
    const rows = item.embedded(rel).map((one) => ({ ...rowOf(one, inner), '@actions': undefined }));
    return [[`@${rel}`, isSeveral(item, '_embedded', rel) ? rows : rows[0]]];
  });
  return {
    '@url': ownUrlOf(item),
    ...(Object.fromEntries([...data, ...embedded]) as Members),
    '@actions': actionsOf(item).join(' ') || undefined,
  };
}

/** A list's items share their names, so those are said once. */
function tableOf(items: Resource[], embed: readonly string[]): Members {
  const rows = items.map((item) => rowOf(item, embed));
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row).filter((name) => row[name] !== undefined)))];
  return { columns, rows: rows.map((row) => columns.map((name) => memberOf(row, name) ?? null)) };
}

const tagOf = (resource: Resource): string | undefined =>
  strongTag(resource.response?.headers.get('etag') ?? resource.links('self')[0]?.etag);

export const withheldOf = ({ document }: Resource): Members | undefined =>
  unlessEmpty([...withheldIn(document)].map(([rel, { reason }]) => [rel, reason]));

export function shortOf(resource: Resource, embed: readonly string[] = [], depth = 0): Members {
  const { data, base } = resource;
  const isList = isSeveral(resource, '_embedded', 'item');
  const links = followedRelsOf(resource).map((rel): [string, unknown] => {
    const urls = resource.links(rel).map(({ href }) => shortUrl(href, base));
    return [rel, isSeveral(resource, '_links', rel) ? urls : urls[0]];
  });
  const embedded = embeddedRelsOf(resource)
    .filter((rel) => depth < DEEPEST_EMBED && !(isList && rel === 'item'))
    .map((rel): [string, unknown] => {
      const all = resource.embedded(rel);
      const inner = embed.filter((path) => path.startsWith(`${rel}.`)).map((path) => path.slice(rel.length + 1));
      return [
        rel,
        isSeveral(resource, '_embedded', rel) ? tableOf(all, inner) : all[0] && shortOf(all[0], inner, depth + 1),
      ];
    });
  return {
    url: ownUrlOf(resource),
    // A list's tag stands for no item.
    etag: isList ? undefined : tagOf(resource),
    data: isRecord(data) ? unlessEmpty(Object.entries(data)) : data,
    links: unlessEmpty(links),
    actions: unlessEmpty(actionsOf(resource).map((rel) => [rel, summaryOf(resource.link(rel))])),
    withheld: withheldOf(resource),
    embedded: unlessEmpty(embedded),
    items: isList ? tableOf(resource.embedded('item'), embed) : undefined,
  };
}
