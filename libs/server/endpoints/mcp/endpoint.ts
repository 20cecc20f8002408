import { isIP } from 'node:net';
import { Readable } from 'node:stream';
import { ForbiddenException } from '@nestjs/common';
import { createServer, INSTALL_SDK, loadSdk, type Sdk } from '../../../mcp/index.js';
import { isRecord } from '../../../wire/index.js';
import type { Exchange } from '../../exchange/exchange.js';
import type { Findings } from '../../model/findings.js';
import type { Api } from '../../model/model.js';
import { InnerRequests } from '../../nest/invoke/inner-requests.js';
import { rawOf, Reply, streamOf, type HttpRequest } from '../../nest/read/http.js';
import type { McpEndpoint } from '../controller.js';
import { flatHeaders } from './flat-headers.js';
import { innerFetch } from './inner-fetch.js';

/** Against DNS rebinding: a web page can point its own host name at this server, so only `baseUrl` makes a name trusted. */
function requireOwnOrigin({ api, request, site }: Exchange): void {
  const { origin } = request.headers;
  const hostname = new URL(site.origin).hostname.replace(/^\[|\]$/g, '');
  const isTrusted = api.settings.baseUrl !== undefined || hostname === 'localhost' || isIP(hostname) > 0;
  if (origin !== undefined && (origin !== site.origin || !isTrusted))
    throw new ForbiddenException("Requests from a page are taken only on the API's own origin, as baseUrl names it.");
}

function webRequestOf({ request, response, site }: Exchange): Request {
  const leaving = new AbortController();
  rawOf(response).once('close', () => leaving.abort());
  const headers = flatHeaders(request.headers);
  // The application may have no parser for JSON.
  const isUnparsed = request.method === 'POST' && request.body === undefined && streamOf(request).readable;
  const body = isUnparsed ? { body: Readable.toWeb(streamOf(request)) as ReadableStream, duplex: 'half' } : {};
  return new Request(site.urlBase, { method: request.method, headers, signal: leaving.signal, ...body });
}

/** express-session and @fastify/session may save this request's copy when it ends, over what the inner requests wrote. */
async function reloadSession(
  request: HttpRequest & { session?: { reload?(done: (error?: unknown) => void): void } | null },
): Promise<void> {
  const { session } = request;
  if (typeof session?.reload !== 'function') return;
  // It fails where the session has been ended.
  if (await new Promise((resolve) => session.reload!(resolve))) request.session = null;
}

function endpointWith(sdk: Sdk, { settings, application }: Api): McpEndpoint {
  const requests = new InnerRequests(application.platform);
  const options = { name: settings.title, version: settings.version, ...(isRecord(settings.mcp) && settings.mcp) };
  return async (root, exchange) => {
    requireOwnOrigin(exchange);
    const access = { root: exchange.site.urlBase + root.path, fetch: innerFetch(exchange, requests) };
    // The tools never change, so there is nothing to subscribe to, and every answer ends.
    const handler = sdk.createMcpHandler(() => createServer(sdk, access, options), {
      maxSubscriptions: 0,
      keepAliveMs: 0,
    });
    try {
      const answer = await handler.fetch(webRequestOf(exchange), { parsedBody: exchange.request.body });
      const body = Buffer.from(await answer.arrayBuffer());
      const { connection: _connection, ...headers } = Object.fromEntries(answer.headers);
      return new Reply(answer.status, headers, body.length > 0 ? body : undefined);
    } finally {
      await handler.close();
      await reloadSession(exchange.request);
    }
  };
}

/** Undefined where the SDK is missing, which is reported. */
export async function openMcp(api: Api, findings: Findings): Promise<McpEndpoint | undefined> {
  const sdk = await loadSdk();
  if (sdk) return endpointWith(sdk, api);
  findings.problem('HalModule mcp', "it needs the protocol's SDK, which is not installed.", INSTALL_SDK);
  return undefined;
}
