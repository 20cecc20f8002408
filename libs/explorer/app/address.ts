import { mediaTypeOf, type Exchange } from './exchange.js';

/** The path at which the server sent this page. */
export const PAGE_PATH = location.pathname;

export const pathAndQuery = (url: string): string => new URL(url).pathname + new URL(url).search;

/** An http(s) URL, or nothing: no other kind may become clickable. */
export function webUrl(href: string, base?: string): string | undefined {
  try {
    const url = new URL(href, base);
    return /^https?:$/.test(url.protocol) ? url.href : undefined;
  } catch {
    return undefined;
  }
}

export const isLocal = (url: string): boolean => new URL(url).origin === location.origin;

/** The URL that the address bar stands for. */
export const addressedUrl = (): string =>
  location.origin + (location.hash.startsWith('#/') ? location.hash.slice(1) : location.pathname + location.search);

/**
 * What the address bar should show. Reloading must bring the explorer back, so a URL at which the server
 * would send a browser something else (a schema, a file, another server's JSON) goes after a `#`.
 */
export function addressFor({ request, response }: Exchange): string {
  const url = response?.redirected && isLocal(response.url) ? response.url : request.url;
  const negotiates = /(^|,)\s*accept\s*(,|$)/i.test(response?.headers.get('vary') ?? '');
  const servesPage = negotiates && /^application\/(hal|problem)\+json$/.test(mediaTypeOf(response));
  return servesPage || new URL(url).pathname === PAGE_PATH
    ? url
    : `${location.origin}${PAGE_PATH}#${pathAndQuery(url)}`;
}
