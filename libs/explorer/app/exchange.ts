import { createClient, ProblemError, type ApiRequest, type Resource } from '../../client/index.js';
import { essenceOf, MAX_DOCUMENT_MEGABYTES, textOf } from '../../client/internal.js';
import { authorization } from './authorization.js';
import { ROOT_URL } from './settings.js';
import { messageOf } from './values.js';

const ACCEPT = 'application/hal+json, application/json;q=0.9, */*;q=0.1';
const MAX_PREVIEW_BYTES = 20e6;
const TEXT_TYPE = /^(text\/(?!event-stream)|application\/([^;]*\+)?(json|xml|yaml)\b)/i;

const credentials = (): Record<string, string> => (authorization() ? { authorization: authorization() } : {});

export const client = createClient(ROOT_URL, {
  headers: credentials,
  // A document shares its URL with the explorer's page. Were it cached, the back button could show it in the page's place.
  fetch: (url, init) =>
    fetch(url, {
      ...init,
      cache: new Headers(init.headers).get('accept')?.includes('schema') ? 'default' : 'no-store',
    }),
});

/** One request and whatever came of it. */
export interface Exchange {
  request: ApiRequest;
  milliseconds: number;
  /** Absent when the request failed on its way. */
  response?: Response;
  /** The body, when it is text. */
  text?: string;
  image?: Blob;
  resource?: Resource<unknown>;
  problem?: ProblemError;
  /** Why there is neither a resource nor a problem. */
  failure?: string;
}

/** A request with the headers that it would be sent with now. */
export function completed(request: ApiRequest): ApiRequest {
  const isOwn = new URL(request.url).origin === location.origin;
  return { method: 'GET', ...request, headers: { accept: ACCEPT, ...(isOwn && credentials()), ...request.headers } };
}

export const mediaTypeOf = (response?: Response): string => essenceOf(response?.headers.get('content-type') ?? null);

/** Never rejects: a failure is something to show. */
export async function exchange(given: ApiRequest, signal?: AbortSignal): Promise<Exchange> {
  const started = performance.now();
  const result: Exchange = { request: completed(given), milliseconds: 0 };
  try {
    const response = (result.response = await client.send(result.request, { signal }));
    const type = mediaTypeOf(response);
    const isShown = type.endsWith('json') || Number(response.headers.get('content-length')) <= MAX_PREVIEW_BYTES;
    if (isShown && TEXT_TYPE.test(type)) result.text = await textOf(response.clone(), MAX_DOCUMENT_MEGABYTES);
    else if (isShown && type.startsWith('image/')) result.image = await response.clone().blob();
    result.resource = await client.read(response);
    // A download or a stream is fetched only when someone asks for it; an action's cannot be had again.
    if (!response.bodyUsed && result.request.method === 'GET') void response.body?.cancel();
  } catch (error) {
    if (error instanceof ProblemError) result.problem = error;
    else result.failure = result.response ? messageOf(error) : `The request did not get through (${messageOf(error)}).`;
  }
  return { ...result, milliseconds: Math.round(performance.now() - started) };
}
