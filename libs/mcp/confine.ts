import { essenceOf, isJsonType, textOf } from '../client/internal.js';
import { isRecord, MEDIA_TYPES, memberOf } from '../wire/index.js';

/** Sends one request, and follows no redirect. It throws `OutOfBounds` for a URL that is not the API's. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

/** The request was not sent. */
export class OutOfBounds extends Error {
  constructor(
    url: string,
    readonly method = 'GET',
  ) {
    super(`${url} is not a linked resource of this API. Use the URLs that read gives, starting with no arguments.`);
  }
}

const KEPT_HEADERS = ['etag', 'location', 'content-location', 'retry-after'];
const MAX_MEGABYTES = 32;

/** Another server may send its documents as plain JSON. */
function looksLikeDocument(text: string): boolean {
  try {
    const json: unknown = JSON.parse(text);
    return isRecord(memberOf(json, '_links')) || typeof memberOf(json, '$schema') === 'string';
  } catch {
    return false;
  }
}

async function documentIn(response: Response, init: RequestInit, takesPlainJson: boolean): Promise<string | undefined> {
  const type = essenceOf(response.headers.get('content-type'));
  if (!response.ok) return type === MEDIA_TYPES.problem ? textOf(response, MAX_MEGABYTES) : undefined;
  if (type === MEDIA_TYPES.hal || type === MEDIA_TYPES.schema) return textOf(response, MAX_MEGABYTES);
  if (!takesPlainJson || !isJsonType(type)) return undefined;
  const text = await textOf(response, MAX_MEGABYTES);
  const isSchema = new Headers(init.headers).get('accept')?.startsWith(MEDIA_TYPES.schema);
  return isSchema || looksLikeDocument(text) ? text : undefined;
}

/** Lets nothing through but documents, schemas and problems. Of anything else the status is left, and no cookie. */
export const confined =
  (fetch: Fetch, takesPlainJson: boolean): Fetch =>
  async (url, init) => {
    const response = await fetch(url, init);
    const text = await documentIn(response, init, takesPlainJson);
    if (!response.bodyUsed) await response.body?.cancel();
    const headers = [...response.headers].filter(([name]) => KEPT_HEADERS.includes(name) || (text && name === 'link'));
    // Renamed so that the client does not follow it. To follow would turn a write into a GET.
    if (init.method !== 'GET' && [301, 302, 303].includes(response.status))
      for (const header of headers) if (header[0] === 'location') header[0] = 'content-location';
    if (text) headers.push(['content-type', MEDIA_TYPES.json]);
    return new Response(text || null, { status: response.status, statusText: response.statusText, headers });
  };
