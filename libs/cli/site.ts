import { documentLinks, essenceOf } from '../client/internal.js';
import { MEDIA_TYPES, memberOf } from '../wire/index.js';
import { createAsk, type Ask, type HttpOptions, type Reply } from './http.js';
import { Budget } from './time-limit.js';

/** An API whose root has answered. */
export interface Site {
  root: Reply;
  ask: Ask;
  budget: Budget;
  hasCredentials: boolean;
  /** The URL at which to ask for an href that was found at `base`. Undefined if the href is no URL. */
  locate(href: string, base: string): string | undefined;
}

export const isRefusal = (status: number): boolean => status === 401 || status === 403;

export async function openSite(url: string | URL, options: HttpOptions): Promise<Site> {
  const entry = entryOf(String(url));
  const ask = createAsk(entry, options);
  const root = await askForJson(ask, entry.href);
  const publicBase = await publicBaseOf(root, ask);
  return {
    root,
    ask,
    budget: new Budget(options),
    hasCredentials: [...new Headers(options.headers).keys()].some((name) => !/^(accept|user-agent$)/.test(name)),
    locate(href, base) {
      const from = rebase(base, entry.origin, publicBase ?? entry.origin);
      if (!URL.canParse(href, from)) return undefined;
      return rebase(new URL(href, from).href, publicBase ?? entry.origin, entry.origin);
    },
  };
}

/** For a document without which there is no going on. */
export async function askForJson(ask: Ask, url: string): Promise<Reply> {
  const reply = await ask(url).catch((error: Error) => {
    throw new Error(`${url} ${error.message}.`, { cause: error });
  });
  const { status, ok, json, malformed, headers } = reply;
  if (isRefusal(status)) throw new Error(`${url} answers ${status}. Send credentials that it accepts, as a header.`);
  if (!ok) throw new Error(`${url} answers ${status}.${status === 404 ? " Is the API's root below a prefix?" : ''}`);
  if (malformed) throw new Error(`${url} answers with malformed JSON (${malformed}).`);
  if (json === undefined) throw new Error(`${url} answers with ${headers.get('content-type') ?? 'nothing'}, not JSON.`);
  return reply;
}

function entryOf(text: string): URL {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) {
    throw new Error(`${text} is not an http(s) URL, such as http://localhost:3000/.`);
  }
  const entry = new URL(text);
  if (entry.username || entry.password) throw new Error('Send credentials as an Authorization header, not in the URL.');
  return entry;
}

const rebase = (url: string, from: string, to: string): string =>
  url.startsWith(from) && /^([/?#]|$)/.test(url.slice(from.length)) ? to + url.slice(from.length) : url;

/**
 * An API that is set up with its production URL names that URL also when it runs on a laptop. It shows by the root's
 * schema: said to be elsewhere, yet served here too. Links to that base then mean this server.
 */
async function publicBaseOf({ url, json }: Reply, ask: Ask): Promise<string | undefined> {
  const schema = memberOf(json, '$schema');
  const here = new URL(url);
  if (typeof schema !== 'string' || !/^https?:/.test(schema) || !URL.canParse(schema)) return undefined;
  const { origin, href } = new URL(schema);
  if (origin === here.origin) return undefined;

  const self = documentLinks(json)?.get('self')?.[0].href ?? '';
  const trimmed = (path: string): string => path.replace(/\/$/, '');
  const [said, real] = [URL.canParse(self, url) ? new URL(self, url) : here, here].map((each) =>
    trimmed(each.pathname),
  );
  const base = origin + (said.endsWith(real) ? said.slice(0, said.length - real.length) : '');
  const twin = await ask(rebase(href, base, here.origin), { accept: MEDIA_TYPES.schema }).catch(() => undefined);
  return twin?.ok && essenceOf(twin.headers.get('content-type')) === MEDIA_TYPES.schema ? base : undefined;
}
