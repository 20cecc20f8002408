import type { ApiRequest } from '../client/index.js';
import { createTransport, isJsonType } from '../client/internal.js';
import { excessIn } from './json-limits.js';

export interface HttpOptions {
  /** Sent to the entry URL's origin, and to no other. */
  headers?: Record<string, string>;
  /** For each request and its body, in milliseconds. 10,000 by default. */
  timeout?: number;
}

export interface Reply {
  /** Where the redirects ended. */
  url: string;
  status: number;
  ok: boolean;
  headers: Headers;
  /** Absent if the body is not JSON. */
  json?: unknown;
  /** Why a body that should be JSON is not. */
  malformed?: string;
}

interface AskOptions extends Omit<ApiRequest, 'url'> {
  /** Asks for this kind of JSON, and reads the body as JSON whatever its type. */
  accept?: string;
  /** Where the request and its redirects may go, besides the entry URL's origin. */
  otherOrigins?: string[];
}

export type Ask = (url: string, request?: AskOptions) => Promise<Reply>;

/** We chose not to go on. Unlike any other failure, it says nothing bad of the API. */
export class OutOfReach extends Error {}

export const DEFAULT_TIMEOUT = 10_000;
const MAX_MEGABYTES = 32;

/** Requests to one origin, each bounded in time and size. An error's message continues "The URL ...". */
export function createAsk(entry: URL, { headers, timeout = DEFAULT_TIMEOUT }: HttpOptions): Ask {
  return async (url, { method = 'GET', accept, otherOrigins = [], ...content } = {}) => {
    const isWrite = !['GET', 'OPTIONS'].includes(method);
    let redirect: Response | undefined;
    const send = createTransport(entry, {
      headers,
      fetch: async (next, init) => {
        const { origin } = new URL(next);
        if (origin !== entry.origin && !otherOrigins.includes(origin)) {
          throw new OutOfReach(`${next === url ? 'is on' : 'redirects to'} another origin, ${origin}`);
        }
        const response = await fetch(next, { ...init, redirect: 'manual' });
        // These would turn a write into a GET, whose answer says nothing of the write.
        if (isWrite && [301, 302, 303].includes(response.status)) redirect = response;
        return redirect ? new Response() : response;
      },
    });
    const signal = AbortSignal.timeout(timeout);
    try {
      const sent = await send({ url, method, headers: accept ? { accept } : {}, ...content }, { signal });
      const response = redirect ?? sent;
      const { status, ok, headers } = response;
      const isJson = (ok || isWrite) && (accept !== undefined || isJsonType(headers.get('content-type')));
      // A download, or an event stream, is alive once its headers have come.
      if (!isJson) await response.body?.cancel();
      const text = isJson ? await textOf(response) : undefined;
      const hasJson = text !== undefined && !(isWrite && text === '');
      return { url: response.url, status, ok, headers, ...(hasJson && parse(text)) };
    } catch (error) {
      if (error instanceof OutOfReach) throw error;
      const why = signal.aborted
        ? `gives no answer within ${timeout / 1000} s`
        : `cannot be reached (${causeOf(error)})`;
      throw new Error(why, { cause: error });
    }
  };
}

async function textOf({ body }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > MAX_MEGABYTES * 2 ** 20) throw new OutOfReach(`is larger than ${MAX_MEGABYTES} MB`);
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

function parse(text: string): Pick<Reply, 'json' | 'malformed'> {
  const excess = excessIn(text);
  if (excess) throw new OutOfReach(excess);
  try {
    return { json: JSON.parse(text) };
  } catch (error) {
    return { malformed: (error as Error).message };
  }
}

/** `fetch` says "fetch failed" of everything, and keeps the reason in `cause`. */
function causeOf(error: unknown): string {
  const { message, code, cause } = error as NodeJS.ErrnoException;
  return cause ? causeOf(cause) : (message || code || 'no reason given').trim();
}
