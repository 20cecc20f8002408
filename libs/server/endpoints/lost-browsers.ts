import { prefersHtml } from '../exchange/negotiate.js';
import type { Api } from '../model/model.js';
import { withSingleSlashes } from '../model/routes/matching.js';
import { isRead, type HttpRequest, type Reply } from '../nest/read/http.js';
import { routedPathOf } from '../nest/read/request-url.js';
import { globalPrefixOf } from '../nest/read/routes.js';
import { explorerReply, isBrowser } from './explorer.js';

/** The URL is mistyped anyway, so its letter case and its slashes are forgiven. */
const isWithin = (folder: string, request: HttpRequest): boolean =>
  withSingleSlashes(`${routedPathOf(request)}/`)
    .toLowerCase()
    .startsWith(`${folder.toLowerCase()}/`);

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
    if (isWithin(globalPrefixOf(api.application), request)) this.lost.add(request);
  }

  pageFor(request: HttpRequest, status: number): Promise<Reply> | undefined {
    if (!this.lost.has(request) || (status !== 404 && status !== 405)) return undefined;
    const { roots } = this.api;
    const home = roots.findLast(({ path }) => isWithin(path, request)) ?? roots[0];
    return explorerReply(this.api, request, home, status);
  }
}
