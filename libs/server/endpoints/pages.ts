import type { MaybePromise } from '../../wire/index.js';
import type { Api } from '../model/model.js';
import { pathnameOf, peek, type HttpRequest, type Reply } from '../nest/read/http.js';
import { assetReply, pageReply } from './explorer.js';
import { problemPage } from './problem-pages.js';

/** What is constant and meant for people: served before any route or guard. Every GET passes through here. */
export function servePages(api: Api, request: HttpRequest): MaybePromise<Reply | undefined> {
  const { paths, settings } = api;
  const url = peek(request, 'url');
  const nameBelow = (folder: string): string | undefined =>
    url.startsWith(folder) && url[folder.length] === '/' ? pathnameOf(request).slice(folder.length + 1) : undefined;

  const problem = nameBelow(paths.problems);
  const explained = problem === undefined ? undefined : problemPage(problem);
  if (explained || !settings.explorer) return explained;
  const asset = nameBelow(paths.explorer);
  if (asset) return assetReply(asset, request);
  return peek(request, 'headers').accept?.includes('text/') ? pageReply(api, request) : undefined;
}
