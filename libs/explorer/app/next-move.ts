import { isLocal, webUrl } from './address.js';
import type { Exchange } from './exchange.js';
import type { Move } from './navigation.js';
import { ROOT_URL } from './settings.js';

const pathOf = (url: string): string => new URL(url).pathname.replace(/\/$/, '');

/** Where to go once a form has been sent from `page`. */
export function nextMove(page: Exchange, result: Exchange): Move & { url: string } {
  const { method, url: target } = result.request;
  const here = page.request.url;
  if (method === 'GET') return { url: target, loaded: result };

  if (method === 'DELETE' && pathOf(target) === pathOf(page.resource?.url ?? here)) {
    const collection = /<([^>]*)>;\s*rel="?invalidates/.exec(result.response?.headers.get('link') ?? '')?.[1];
    const url = webUrl(collection ?? (pathOf(target).replace(/\/[^/]*$/, '') || '/'), target);
    return { url: url && isLocal(url) ? url : ROOT_URL, history: 'replace' };
  }

  const self = method !== 'DELETE' && result.resource?.links('self')[0];
  const url = self && webUrl(self.href, target);
  // A document whose self is the action's own URL, as a sign-in's may be, is no page to go to.
  const isElsewhere = url && isLocal(url) && pathOf(url) !== pathOf(here) && (url !== target || method !== 'POST');
  return isElsewhere ? { url } : { url: here, history: 'stay' };
}
