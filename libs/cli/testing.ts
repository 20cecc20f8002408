import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { checkUrl, type CheckOptions } from './check/check-url.js';
import type { CheckReport } from './check/report.js';

export type { CheckReport, Finding, FindingKind, Remark } from './check/report.js';

/** As much of `INestApplication` as `checkApi` needs. */
interface Application {
  init(): Promise<unknown>;
  getHttpServer(): unknown;
  getHttpAdapter(): { getInstance(): unknown };
}

export interface CheckApiOptions extends CheckOptions {
  /** Where an application's root is, with any global prefix and version: `/api/v1`. By default `/`. */
  path?: string;
}

/** Crawls an API from its root as `halyard check` does. A sound one gives a report with no `findings`. */
export async function checkApi(api: Application | string | URL, options: CheckApiOptions = {}): Promise<CheckReport> {
  if (typeof api === 'string' || api instanceof URL) return checkUrl(api, options);
  if (typeof api?.getHttpServer !== 'function') throw new TypeError('checkApi takes a Nest application or a URL.');

  await api.init();
  // Fastify binds its routes only now.
  await (api.getHttpAdapter().getInstance() as { ready?(): PromiseLike<unknown> }).ready?.();

  // A second server, which hands each request on, leaves the application's server alone, whether it listens or not, on TLS or on a socket file.
  const server = api.getHttpServer() as Server;
  const relay = createServer((request, response) => server.emit('request', request, response));
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  try {
    const { port } = relay.address() as AddressInfo;
    return await checkUrl(`http://127.0.0.1:${port}/${(options.path ?? '').replace(/^\//, '')}`, options);
  } finally {
    const closed = once(relay.close(), 'close');
    relay.closeAllConnections();
    await closed;
  }
}
