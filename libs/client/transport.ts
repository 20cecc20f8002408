import { MEDIA_TYPES, type MaybePromise } from '../wire/index.js';
import { IDEMPOTENCY_KEY } from './idempotency.js';

export interface RequestOptions {
  signal?: AbortSignal;
  /** Added to the client's headers. Like them, they go only to the entry URL's origin. */
  headers?: Record<string, string>;
  /** Told why, when a body or a response is left unchecked because validating it would pass the client's limits. */
  onUnchecked?: (reason: string) => void;
}

export interface ReadOptions extends RequestOptions {
  /** Relations for the server to embed: `['assignee', 'project.lead']`. */
  embed?: readonly string[];
}

/** A request that is ready to send, less the client's own headers. */
export interface ApiRequest {
  url: string;
  method?: string;
  headers?: Record<string, string>;
  body?: string | Blob | FormData;
}

export interface TransportOptions {
  /** In place of the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Sent to the entry URL's origin, and to no other. A function is asked before each request. */
  headers?: HeadersSource | (() => MaybePromise<HeadersSource>);
}
type HeadersSource = Record<string, string> | Headers | [string, string][];

export type Send = (request: ApiRequest, options?: RequestOptions) => Promise<Response>;

// Any other type comes last, for links to files.
const ACCEPT = `${MEDIA_TYPES.hal}, ${MEDIA_TYPES.json};q=0.9, */*;q=0.1`;
const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;

/** Any header but these might be a credential. */
const isHarmless = (name: string): boolean =>
  name === IDEMPOTENCY_KEY || /^(accept|accept-language|content-type|if-(none-)?match)$/.test(name);
/** `fetch` itself drops `Authorization` when a redirect leaves the origin, but not an API key. */
const isSafeToRedirect = (name: string): boolean => isHarmless(name) || name === 'authorization';

const only = (headers: Record<string, string>, keep: (name: string) => boolean): Record<string, string> =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => keep(name)));

function merge(...sources: (HeadersSource | undefined)[]): Record<string, string> {
  const merged: Record<string, string> = {};
  for (const source of sources) new Headers(source).forEach((value, name) => (merged[name] = value));
  return merged;
}

/** Sends requests so that credentials stay on the entry URL's origin, wherever links and redirects lead. */
export function createTransport(entry: URL, { fetch: ownFetch, headers: ownHeaders }: TransportOptions): Send {
  return async (request, { signal, headers: extraHeaders } = {}) => {
    const call = ownFetch ?? fetch;
    const shared = typeof ownHeaders === 'function' ? await ownHeaders() : ownHeaders;
    let { method = 'GET', body } = request;
    let url = new URL(request.url, entry);
    let headers = merge({ accept: ACCEPT }, shared, request.headers, extraHeaders);

    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      signal?.throwIfAborted();
      if (!/^https?:$/.test(url.protocol)) throw new TypeError(`Only http(s) links can be followed, not ${url.href}`);
      if (url.origin !== entry.origin) headers = only(headers, isHarmless);
      // The boundary is for fetch to choose.
      if (body instanceof FormData) delete headers['content-type'];
      const redirect = Object.keys(headers).every(isSafeToRedirect) ? 'follow' : 'manual';
      const response = await call(url.href, { method, headers, body, signal, redirect });

      if (response.type === 'opaqueredirect') {
        // A browser hides where a redirect leads. A read can go without the secrets to find out; a write cannot.
        if (method !== 'GET') throw new TypeError(`${method} ${url.href} was redirected, and the browser hides where.`);
        const probe = await call(url.href, { headers: only(headers, isSafeToRedirect), signal });
        url = new URL(probe.url);
        if (url.origin !== entry.origin) return probe;
        void probe.body?.cancel();
        continue;
      }

      const location = REDIRECTS.includes(response.status) && response.headers.get('location');
      // A response made by hand has no URL, and links are relative to it.
      if (!location) return response.url ? response : Object.defineProperty(response, 'url', { value: url.href });
      void response.body?.cancel();
      url = new URL(location, url);
      if (response.status === 303 ? method !== 'HEAD' : response.status < 303 && method === 'POST') {
        [method, body] = ['GET', undefined];
        headers = only(headers, (name) => !['content-type', 'if-match', IDEMPOTENCY_KEY].includes(name));
      }
    }
    throw new TypeError(`${request.url} redirects more than ${MAX_REDIRECTS} times.`);
  };
}
