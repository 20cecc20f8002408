import { asJson } from './json.js';
import type { Resource } from './resource.js';

/** A resource as plain JSON, from `toJSON()` and for `client.from`. It holds nothing of the request's headers. */
export interface ResourceJson<R = Resource> {
  /** The URL from which the document came, to which its links are relative. */
  url: string;
  document?: unknown;
  /** Those of the response that the client reads, such as `etag`. */
  headers?: Record<string, string>;
  embed?: readonly string[];
  /** Never there at run time. It tells `client.from` the type of the resource. */
  readonly '~resource'?: R;
}

// By name, so that no cookie or token of the response ends up in a page or a cache.
const KEPT_HEADERS = ['etag', 'link', 'location', 'content-location'];

export function jsonOf<R>({ base, document, response }: Resource<unknown>, embed?: readonly string[]): ResourceJson<R> {
  const headers =
    response && Object.fromEntries(KEPT_HEADERS.map((name) => [name, response.headers.get(name) ?? undefined]));
  // A copy, and without `undefined`, which some frameworks refuse to hand to a page.
  return asJson({ url: base, document, headers, embed }) as ResourceJson<R>;
}
