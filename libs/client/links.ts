import { isRecord, memberOf, type Link, type Withheld } from '../wire/index.js';

// An open quote runs to the end and an href holds no `<`, or each would be scanned again from every later one.
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"?`;
const HEADER_ENTRY = new RegExp(`<([^<>]*)>((?:[^",]|${QUOTED})*)`, 'g');
const PARAMETER = new RegExp(String.raw`;\s*([\w*-]+)\s*=\s*(${QUOTED}|[^;\s]*)`, 'g');

/** The links in a `Link` header (RFC 8288), by rel. */
export function headerLinks(header: string | null | undefined): Map<string, Link[]> {
  const links = new Map<string, Link[]>();
  for (const [, href, rest] of (header ?? '').matchAll(HEADER_ENTRY)) {
    const parameters = new Map<string, string>();
    // Of a repeated parameter the first counts.
    for (const [, name, value] of [...rest.matchAll(PARAMETER)].reverse()) {
      parameters.set(name.toLowerCase(), value.replace(/^"|"$|\\(.)/g, '$1'));
    }
    // With an anchor, the link belongs to something else than this resource.
    if (parameters.has('anchor')) continue;
    const title = parameters.get('title');
    for (const rel of parameters.get('rel')?.toLowerCase().match(/\S+/g) ?? []) {
      const all = links.get(rel) ?? [];
      all.push(title ? { href, title } : { href });
      links.set(rel, all);
    }
  }
  return links;
}

const isLink = (value: unknown): value is Link => typeof memberOf(value, 'href') === 'string';

/** The links in a document's `_links`, by rel. A rel that is null, empty or malformed is not on offer. */
export function documentLinks(document: unknown): Map<string, Link[]> | undefined {
  const links = memberOf(document, '_links');
  if (!isRecord(links)) return undefined;
  const entries = Object.entries(links).map(([rel, value]) => [rel, [value].flat().filter(isLink)] as const);
  return new Map(entries.filter(([rel, all]) => all.length && rel !== 'curies'));
}

/** The actions in a document's `_withheld`, by rel. One with no reason is left out. */
export function withheldIn(document: unknown): Map<string, Withheld> {
  const entries = Object.entries(memberOf(document, '_withheld') ?? {});
  return new Map(
    entries.filter((entry): entry is [string, Withheld] => typeof memberOf(entry[1], 'reason') === 'string'),
  );
}

export const methodOf = (link: Link): string => String(link.method ?? 'GET').toUpperCase();

/** A URL's origin and path, ending in a slash, so that what lies below it starts with it. */
export const placeOf = (url: string): string => url.replace(/\/?([?#].*)?$/, '/');
