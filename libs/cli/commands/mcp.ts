import { createServer, INSTALL_SDK, loadSdk, loadStdio, OutOfBounds, type Fetch } from '../../mcp/index.js';
import { memberOf } from '../../wire/index.js';
import { DEFAULT_TIMEOUT, type HttpOptions } from '../http.js';
import { openSite, type Site } from '../site.js';
import type { Command } from './command.js';

function fetchWithin(site: Site, { headers, timeout = DEFAULT_TIMEOUT }: HttpOptions): Fetch {
  const { origin } = new URL(site.root.url);
  return async (given, init) => {
    const url = site.locate(given, site.root.url);
    if (!url || new URL(url).origin !== origin) throw new OutOfBounds(given, init.method);
    const signal = AbortSignal.any([AbortSignal.timeout(timeout), init.signal ?? []].flat());
    const all = { ...headers, ...Object.fromEntries(new Headers(init.headers)) };
    return fetch(url, { ...init, headers: all, signal, redirect: 'manual' }).catch((error: Error) => {
      throw new Error(
        `${url} ${error.name === 'TimeoutError' ? `gives no answer within ${timeout / 1000} s` : 'cannot be reached'}.`,
      );
    });
  };
}

export const mcp: Command = {
  operands: ['URL'],
  summary: 'Serve the API to an agent: the Model Context Protocol, on standard input and output.',
  details: ['URL is the root of any Level 3.1 API. The agent can do what the headers allow, and never sees them.'],
  flags: { 'read-only': { type: 'boolean', help: 'Leave out the tool that takes actions.' } },
  async run([url], http, flags) {
    const [sdk, stdio] = [await loadSdk(), await loadStdio()];
    if (!sdk || !stdio) throw new Error(`mcp needs the protocol's SDK. ${INSTALL_SDK}`);
    if (flags.json) throw new Error('mcp prints only the protocol, so it takes no --json.');
    const site = await openSite(url, http);
    const said = (name: string): string | undefined =>
      [memberOf(site.root.json, name)].find((text) => typeof text === 'string');
    const access = { root: site.root.url, fetch: fetchWithin(site, http), takesPlainJson: true };
    const options = {
      name: said('title') ?? 'API',
      version: said('version') ?? '0.0.0',
      readOnly: flags['read-only'] === true,
    };
    // The process ends when its input does.
    stdio.serveStdio(() => createServer(sdk, access, options));
    return { failed: false, lines: [], result: {} };
  },
};
