import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { button, describeInBrowser, visit } from '../support/browser.js';
import { openShop } from '../support/shop.js';
import { typedProject } from '../support/typed-project.js';

/** Has each row note that it rendered, so that the manual's file need not. */
const noteRenders: Plugin = {
  name: 'note-renders',
  setup: ({ onLoad }) =>
    onLoad({ filter: /orders\.tsx$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/^function Row.*/m, '$& (window.rendered ??= []).push(url);'),
      loader: 'tsx',
    })),
};

describeInBrowser("the manual's list in React", () => {
  it('pays an order with one request, and renders only its row again', async () => {
    let html = '';
    const serveApp = (request, response, next) => (request.url === '/app' ? response.type('html').send(html) : next());
    const shop = await openShop('express', { prepare: (app) => app.use(serveApp) });
    const folder = await typedProject(shop.origin, ['orders.tsx', 'page.tsx']);
    const entryPoints = [join(folder, 'page.tsx')];
    const { outputFiles } = await build({ entryPoints, bundle: true, write: false, plugins: [noteRenders] });
    const script = `sessionStorage.token = '${shop.tokens.customer}';${outputFiles[0].text}`;
    html = `<main></main><script src="data:text/javascript;base64,${Buffer.from(script).toString('base64')}"></script>`;
    const newOrder = { address: '1 Quay Street', lines: [{ productId: 1 }] };
    await shop.call('POST', '/orders', newOrder, shop.customer);
    const { id } = (await shop.call('POST', '/orders', newOrder, shop.customer)).json;

    const page = await visit(`${shop.origin}/app`);
    const row = page.getByRole('listitem').filter({ hasText: `Order ${id} is` });
    await button(row, 'Pay').waitFor();
    expect(await page.getByRole('listitem').count()).toBeGreaterThan(1);
    await page.evaluate('rendered = []');
    const requests: string[] = [];
    page.on('request', (request) => requests.push(`${request.method()} ${new URL(request.url()).pathname}`));

    await button(row, 'Pay').click();
    await row.getByText('is paid').waitFor();

    expect(await button(row, 'Pay').count()).toBe(0);
    expect(requests).toEqual([`POST /orders/${id}/pay`]);
    expect(await page.evaluate('[...new Set(rendered)]')).toEqual([`${shop.origin}/orders/${id}`]);
  }, 120_000);
});
