import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { explorer } from './explorer/host.js';

it('is hosted by a plain Node server, which still answers its other clients', async () => {
  const server = createServer((request, response) => explorer(request, response, () => response.end('{}')));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  try {
    const page = await (await fetch(`${origin}/books`, { headers: { accept: 'text/html' } })).text();
    const script = await fetch(origin + /\/assets\/[^"]+\.js/.exec(page)[0]);
    expect(script.headers.get('content-type')).toContain('javascript');
    expect(await (await fetch(`${origin}/books`)).text()).toBe('{}');
  } finally {
    server.close().closeAllConnections();
  }
});
