import type { IncomingMessage, ServerResponse } from 'node:http';
import { explorerAsset, explorerPage, type ExplorerFile } from 'nestjs-halyard/explorer';

async function explorerFileFor({ method, url = '/', headers }: IncomingMessage): Promise<ExplorerFile | undefined> {
  if (url.startsWith('/assets/')) return explorerAsset(url.slice('/assets/'.length));
  const isBrowser = method === 'GET' && headers.accept?.startsWith('text/html');
  return isBrowser ? explorerPage({ assetsPath: '/assets', root: '/' }) : undefined;
}

export async function explorer(request: IncomingMessage, response: ServerResponse, next: () => void): Promise<void> {
  const file = await explorerFileFor(request);
  if (file) response.writeHead(200, file.headers).end(file.body);
  else next();
}
