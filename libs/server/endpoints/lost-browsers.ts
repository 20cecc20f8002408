import { prefersHtml } from '../exchange/negotiate.js';
import type { Api } from '../model/model.js';
import { isRead, pathnameIn, pathnameOf, type HttpRequest, type Reply } from '../nest/read/http.js';
import { globalPrefixOf } from '../nest/read/routes.js';
import { explorerReply, isBrowser } from './explorer.js';

const isWithin = (folder: string, path: string): boolean => `${path}/`.startsWith(`${folder}/`);

/**
 * Gives the explorer to a browser at a URL that no route takes. The page is sent by the filter of last resort, so
 * whatever the application has for such a URL comes first.
 */
export class LostBrowsers {
  private readonly lost = new WeakSet<HttpRequest>();

  constructor(private readonly api: Api) {}

  /** Call this for a request that no route has taken. */
  notice(request: HttpRequest): void {
    const { api } = this;
    if (!api.settings.explorer || !isRead(request) || !isBrowser(request) || !prefersHtml(api, request)) return;
    const path = pathnameOf(request);
    // Below a mount point, or after a rewrite, the page might not find its script.
    const isAsSent = path === pathnameIn(request.url);
    if (isAsSent && isWithin(globalPrefixOf(api.application), path)) this.lost.add(request);
  }

  pageFor(request: HttpRequest, status: number): Promise<Reply> | undefined {
    if (!this.lost.has(request) || (status !== 404 && status !== 405)) return undefined;
    const { roots } = this.api;
    const home = roots.findLast(({ path }) => isWithin(path, pathnameOf(request))) ?? roots[0];
    return explorerReply(this.api, request, home, status);
  }
}
