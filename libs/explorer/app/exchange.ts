import { createClient, ProblemError, type ApiRequest, type Client, type Resource } from '../../client/index.js';
import { essenceOf, MAX_DOCUMENT_MEGABYTES, textOf } from '../../client/internal.js';
import { authorization, ofToken, onAuthorize } from './authorization.js';
import { keepDigits } from './exact-json.js';
import { inFlight, STOPPED } from './in-flight.js';
import { translateViolation } from './say.js';
import { ROOT_URL } from './settings.js';
import { noteAnswer } from './token-refusal.js';
import { messageOf } from './values.js';

const ACCEPT = 'application/hal+json, application/json;q=0.9, */*;q=0.1';
const MAX_PREVIEW_BYTES = 20e6;
const TEXT_TYPE = /^(text\/(?!event-stream)|application\/([^;]*\+)?(json|xml|yaml)\b)/i;

const credentials = (): Record<string, string> => (authorization() ? { authorization: authorization() } : {});

const fetchForToken = (url: string, init: RequestInit): Promise<Response> =>
  inFlight({ url, ...init }, async (signal) => {
    // The browser's cache would outlive the token, and Back could show a document in the place of the explorer's page.
    const response = await fetch(url, { ...init, signal, cache: 'no-store' });
    noteAnswer(url, init, response);
    return response;
  });

// A client keeps the schemas that it has read, which the next token may not be allowed to.
const clientOfToken = ofToken(() =>
  createClient(ROOT_URL, { headers: credentials, fetch: fetchForToken, translate: translateViolation }),
);
export let client: Client = clientOfToken();
onAuthorize(() => (client = clientOfToken()));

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
  /** The user gave up waiting. */
  isStopped?: boolean;
  /** The server answered a read with a redirect that the page may not follow. */
  isRedirectedAway?: boolean;
}

/** A request with the headers that it would be sent with now. */
export function completed(request: ApiRequest): ApiRequest {
  const isOwn = new URL(request.url).origin === location.origin;
  return { method: 'GET', ...request, headers: { accept: ACCEPT, ...(isOwn && credentials()), ...request.headers } };
}

export const mediaTypeOf = (response?: Response): string => essenceOf(response?.headers.get('content-type') ?? null);

/** To a script, a redirect to another origin fails just as a stopped server does. Not following it tells them apart. */
const redirects = ({ url, headers }: ApiRequest, signal: AbortSignal): Promise<boolean> =>
  fetch(url, { headers, signal, redirect: 'manual', cache: 'no-store' }).then(
    ({ type, body }) => (void body?.cancel(), type === 'opaqueredirect'),
    () => false,
  );

async function attempt(request: ApiRequest, signal: AbortSignal): Promise<Exchange> {
  const started = performance.now();
  const result: Exchange = { request, milliseconds: 0 };
  try {
    const response = (result.response = await client.send(result.request, { signal }));
    const type = mediaTypeOf(response);
    const isShown = type.endsWith('json') || Number(response.headers.get('content-length')) <= MAX_PREVIEW_BYTES;
    if (isShown && TEXT_TYPE.test(type)) result.text = await textOf(response.clone(), MAX_DOCUMENT_MEGABYTES);
    else if (isShown && type.startsWith('image/')) result.image = await response.clone().blob();
    result.resource = await client.read(response);
    keepDigits(result.resource.document, result.text ?? '');
    // A download or a stream is fetched only when someone asks for it; an action's cannot be had again.
    if (!response.bodyUsed && result.request.method === 'GET') void response.body?.cancel();
  } catch (error) {
    if (error instanceof ProblemError) result.problem = error;
    else result.failure = messageOf(error);
    result.isStopped = error === STOPPED;
    if (!result.response && !result.isStopped && request.method === 'GET')
      result.isRedirectedAway = await redirects(request, signal);
  }
  return { ...result, milliseconds: Math.round(performance.now() - started) };
}

/** Never rejects: a failure is something to show. Never settles once the token has ended. */
export const exchange = (request: ApiRequest, signal?: AbortSignal): Promise<Exchange> =>
  inFlight({ ...request, signal }, (joined) => attempt(completed(request), joined));
