import { headerLinks } from '../../client/internal.js';
import { memberOf } from '../../wire/index.js';
import type { Ask, HttpOptions, Reply } from '../http.js';
import { openSite } from '../site.js';
import { Crawler } from './crawler.js';
import { Notes, type CheckReport } from './report.js';

export const DEFAULT_LIMIT = 200;

export interface CheckOptions extends HttpOptions {
  /** Also takes each kind of action on offer. This changes and deletes data. */
  act?: boolean;
  /** How many pages to fetch, how many URLs to ask OPTIONS of, and how many writes to send. 200 by default. */
  limit?: number;
  /** Other origins from which schemas may be fetched, without `headers`. */
  schemaOrigins?: string[];
  /** Called before each request but the first. */
  onRequest?: (method: string, url: string) => void;
}

/** Rejects only when there is nothing to check: the root cannot be had, or is no hypermedia document. */
export async function checkUrl(url: string | URL, options: CheckOptions): Promise<CheckReport> {
  const { limit = DEFAULT_LIMIT, onRequest } = options;
  if (!(limit >= 1)) throw new RangeError(`The page limit must be at least 1, not ${limit}.`);
  const schemaOrigins = (options.schemaOrigins ?? []).map(originOf);

  const site = await openSite(url, options);
  const { json, headers } = site.root;
  if (!memberOf(json, '_links') && !memberOf(json, '$schema') && headerLinks(headers.get('link')).size === 0) {
    throw new Error(`${site.root.url} has no links and names no schema. Is it the API's root?`);
  }

  const ask: Ask = (next, request) => {
    onRequest?.(request?.method ?? 'GET', next);
    return site.ask(next, request);
  };
  const notes = new Notes();
  const pages: Reply[] | undefined = options.act === true ? [] : undefined;
  const crawler = new Crawler({ ...site, ask }, notes, { limit, schemaOrigins }, pages);
  await crawler.run();
  if (pages) {
    const { act } = await import('../act/act.js');
    await act({ ...site, ask }, notes, crawler, pages, limit);
  }
  return notes.report(site.root.url);
}

function originOf(text: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text).origin;
  throw new Error(`${text} is not an origin, such as https://schemas.example.com.`);
}
