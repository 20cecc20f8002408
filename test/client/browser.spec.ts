import { build } from 'esbuild';
import { describeInBrowser, visit } from '../support/browser.js';
import { redirect, routes, serve } from '../support/plain-server.js';

describeInBrowser('the client in a browser, which hides where a redirect leads', () => {
  it.each(['authorization', 'x-api-key'])('keeps %s on the origin, and only there', async (name) => {
    const entryPoints = ['libs/client/index.ts'];
    const { outputFiles } = await build({ entryPoints, bundle: true, write: false, globalName: 'halyard' });
    const cors = { 'access-control-allow-origin': '*', 'access-control-allow-headers': `${name}, *` };
    const other = await serve(() => ({ headers: cors, body: { place: 'away' } }));
    const home = await serve(
      routes({
        '/app': {
          headers: { 'content-type': 'text/html' },
          body: `<h1>App</h1><script>${outputFiles[0].text}</script>`,
        },
        '/moved': redirect(302, other.origin),
        '/renamed': redirect(301, '/here'),
        '/here': ({ headers }) => ({ body: { secret: headers[name] } }),
      }),
    );

    const page = await visit(`${home.origin}/app`);
    const found = await page.evaluate(async (header) => {
      const client = (window as any).halyard.createClient('/', { headers: { [header]: 'secret' } });
      return [(await client.get('/moved')).data, (await client.get('/renamed')).data];
    }, name);
    expect(found).toEqual([{ place: 'away' }, { secret: 'secret' }]);
    expect(other.received.filter(({ headers }) => headers[name])).toEqual([]);
  });
});
