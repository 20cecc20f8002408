import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import Negotiator from 'negotiator';
import { explorerAsset, explorerPage } from '../../explorer/index.js';
import { getOrAdd } from '../../wire/index.js';
import { furtherMediaTypesOf, prefersHtml } from '../exchange/negotiate.js';
import { siteOf } from '../exchange/site.js';
import type { Api, Root } from '../model/model.js';
import { rootFor } from '../model/routes/versions.js';
import { Reply, type HttpRequest } from '../nest/read/http.js';
import { routedPathOf } from '../nest/read/request-url.js';

/** By the asset's name. Only assets that exist get here, so it stays small. */
const compressed = new Map<string, Promise<Buffer>>();

export async function assetReply(name: string, { headers }: HttpRequest): Promise<Reply | undefined> {
  const asset = await explorerAsset(name);
  if (!asset) return undefined;
  const own = { ...asset.headers, vary: 'Accept-Encoding' };
  if (new Negotiator({ headers }).encoding(['gzip', 'identity']) !== 'gzip')
    return new Reply(200, own, Buffer.from(asset.body));
  const body = await getOrAdd(compressed, name, () => promisify(gzip)(asset.body));
  return new Reply(200, { ...own, 'content-encoding': 'gzip' }, body);
}

/** `Accept` alone does not tell: some HTTP clients prefer HTML by default, Java's among them. */
export const isBrowser = ({ headers }: HttpRequest): boolean =>
  headers['sec-fetch-dest'] === 'document' || headers['upgrade-insecure-requests'] === '1';

/** The explorer's page. It holds no data, so no guard needs to run. */
export async function explorerReply(api: Api, request: HttpRequest, home: Root, status: number): Promise<Reply> {
  const { prefix, language } = siteOf(api, request);
  const { headers, body } = await explorerPage({
    assetsPath: prefix + api.paths.explorer,
    root: prefix + home.path,
    formats: furtherMediaTypesOf(api),
    translate: language && ((text, rule): string => language.text(text, rule)),
  });
  return new Reply(status, headers, Buffer.from(body));
}

/** The page for a browser at the URL of a document. */
export function pageReply(api: Api, request: HttpRequest): Promise<Reply> | undefined {
  if (!prefersHtml(api, request)) return undefined;
  const { route, root } = api.table.at('GET', routedPathOf(request)) ?? {};
  const isDocument =
    root ?? (route && route.result.kind !== 'raw' && (!route.resource.untouched || isBrowser(request)));
  if (!isDocument) return undefined;

  return explorerReply(api, request, root ?? rootFor(api, route!.resource.version), 200);
}
