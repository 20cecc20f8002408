import { isRecord, MEDIA_TYPES } from '../../../wire/index.js';
import type { OpenApiDocument } from '../../api/openapi-document.js';
import { siteOf } from '../../exchange/site.js';
import type { Findings } from '../../model/findings.js';
import type { Api, Root } from '../../model/model.js';
import type { HttpRequest, Reply } from '../../nest/read/http.js';
import { descriptionReply } from '../description-reply.js';
import { wordedOpenApi } from '../worded-openapi.js';
import { documentOf } from './document.js';

const WHERE = 'HalModule openApi';
const FIX =
  'Return the document, or another with openapi, info and paths, as plain JSON and without awaiting anything.';

/** Unlike `structuredClone`, this leaves no object in two places, where one change would show twice. */
const copyOf = <T>(document: T): T => JSON.parse(JSON.stringify(document)) as T;

function flawOf(result: unknown): string | undefined {
  if (result instanceof Promise) {
    // Its rejection would end the process.
    result.catch(() => undefined);
    return 'a promise';
  }
  if (!isRecord(result)) return result === undefined ? 'nothing' : 'something that is no object';
  const { openapi, info, paths } = result;
  if (typeof openapi !== 'string') return 'a document without openapi';
  if (!isRecord(info) || typeof info.title !== 'string' || typeof info.version !== 'string')
    return 'a document without info.title or info.version';
  return isRecord(paths) ? undefined : 'a document without paths';
}

/** The document after the `openApi` option, or what is wrong with that. */
function servedAt(
  api: Api,
  root: Root,
  url: string,
): { document: OpenApiDocument } | { mistake: string; cause?: unknown } {
  const document = documentOf(api, root, url);
  const { openApi } = api.settings;
  if (!openApi) return { document };
  try {
    const result = openApi(copyOf(document));
    const flaw = flawOf(result);
    return flaw ? { mistake: `it returned ${flaw}.` } : { document: copyOf(result) };
  } catch (cause) {
    return { mistake: `it failed for ${root.openApiPath}: ${String(cause)}`, cause };
  }
}

/** Tries the option on each version's document. Without `baseUrl` the origin is not known yet. */
export function checkOpenApiOption(api: Api, findings: Findings): void {
  const { openApi, baseUrl = 'http://localhost' } = api.settings;
  for (const root of openApi ? api.roots : []) {
    const served = servedAt(api, root, baseUrl.replace(/\/+$/, ''));
    if ('mistake' in served) findings.problem(WHERE, served.mistake, FIX);
  }
}

export function openApiReply(api: Api, root: Root, request: HttpRequest): Reply {
  const { urlBase, language } = siteOf(api, request);
  const served = servedAt(api, root, urlBase);
  if ('mistake' in served) throw new Error(`${WHERE}: ${served.mistake} ${FIX}`, { cause: served.cause });
  return descriptionReply(api, request, MEDIA_TYPES.json, wordedOpenApi(served.document, language), false, language);
}
