import { explorerAsset, explorerPage } from 'nestjs-halyard/explorer';
import type { Handler } from './plain-server.js';

/** Puts the explorer in front of a server: at every URL that a browser visits, or at the one path given. */
export const withExplorer =
  (handle: Handler, { at, formats }: { at?: string; formats?: string[] } = {}): Handler =>
  async (request) => {
    const { pathname } = request.url;
    if (pathname.startsWith('/assets/')) return explorerAsset(pathname.slice('/assets/'.length));
    if (at ? pathname === at : request.headers.accept?.startsWith('text/html')) {
      return explorerPage({ assetsPath: '/assets', root: '/', formats });
    }
    const reply = await handle(request);
    return reply && !at ? { ...reply, headers: { vary: 'Accept', ...reply.headers } } : reply;
  };
