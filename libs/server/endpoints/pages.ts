import type { MaybePromise } from '../../wire/index.js';
import type { Api } from '../model/model.js';
import { peek, type HttpRequest, type Reply } from '../nest/read/http.js';
import { routedPathOf } from '../nest/read/request-url.js';
import { assetReply, pageReply } from './explorer.js';
import { problemPage } from './problem-pages.js';

/** A problem's page or one of the explorer's assets, if the request's URL names one. */
export function fileReply({ paths, settings }: Api, request: HttpRequest): MaybePromise<Reply | undefined> {
  const url = peek(request, 'url');
  const nameBelow = (folder: string): string | undefined =>
    url.startsWith(folder) && url[folder.length] === '/' ? routedPathOf(request).slice(folder.length + 1) : undefined;

  const problem = nameBelow(paths.problems);
  if (problem) return problemPage(problem);
  const asset = settings.explorer ? nameBelow(paths.explorer) : undefined;
  return asset ? assetReply(asset, request) : undefined;
}

/** What is constant and meant for people: served before any route or guard. Every GET passes through here. */
export function servePages(api: Api, request: HttpRequest): MaybePromise<Reply | undefined> {
  const file = fileReply(api, request);
  if (file || !api.settings.explorer) return file;
  return peek(request, 'headers').accept?.includes('text/') ? pageReply(api, request) : undefined;
}
