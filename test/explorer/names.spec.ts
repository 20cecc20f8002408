import { describeInBrowser, link, signIn, visit } from '../support/browser.js';
import { withExplorer } from '../support/plain-explorer.js';
import { problem, serve } from '../support/plain-server.js';
import { openShop } from '../support/shop.js';

const shown = (page, label) => page.locator(`dt:text-is("${label}") + dd`).first();
const person = (id, more = {}) => ({ href: `/people/${id}`, describedby: '/person.json', ...more });

/** Serves a document at `/doc`, and people by their keys. `asked` lists the other paths that were fetched. */
async function beside(document, people = (id, _headers): any => ({ body: { id, name: `Person ${id}!` } })) {
  const { origin, received } = await serve(
    withExplorer(({ url: { pathname }, headers }) => {
      if (pathname.startsWith('/people/')) return people(pathname.slice('/people/'.length), headers);
      return { body: pathname === '/doc' ? document : {} };
    }),
  );
  const asked = () =>
    received.map(({ url }) => url.pathname).filter((path) => !/^\/(doc|assets.*|favicon.*|)$/.test(path));
  return { page: await visit(`${origin}/doc`), asked };
}

describeInBrowser('related resources in the shop', () => {
  it('have their names in tables, properties, lines and tiles, with one request for each', async () => {
    const shop = await openShop('express');
    const page = await visit(`${shop.origin}/orders?size=8`, { viewport: { width: 1400, height: 1400 } });
    await signIn(page, shop.tokens.staff);
    const row = page.getByRole('row').filter({ has: link(page, '18') });
    await link(row, 'Bruno Keller').waitFor();
    await link(row, 'Peppermint').waitFor();
    await page.locator('.chips a', { hasText: /^\d+$/ }).first().waitFor({ state: 'detached' });

    const asked = [];
    await page.goto(`${shop.origin}/`);
    page.on('request', (request) => asked.push(new URL(request.url()).pathname));
    await page.goto(`${shop.origin}/orders/18`);
    for (const name of ['Peppermint', 'Espresso cups']) {
      await link(shown(page, 'Lines'), name).waitFor();
      await link(shown(page, 'Products'), name).waitFor();
      await link(page, `${name} Product`).waitFor();
    }
    expect(await shown(page, 'Customer').textContent()).toBe('Bruno Keller');
    expect(asked.filter((path) => /^\/(products|customers)\//.test(path)).sort()).toEqual([
      '/products/18',
      '/products/30',
    ]);

    await shop.call('PATCH', '/products/18', { name: 'Spearmint' }, shop.staff);
    await page.getByRole('button', { name: /^(Refresh|Reload)/ }).click();
    await link(page, 'Spearmint Product').waitFor();
  }, 60_000);
});

describeInBrowser('related resources on another server', () => {
  it('are named by what is embedded or titled, and fetched only where a link is plainly to a resource', async () => {
    const { page, asked } = await beside({
      ...{ ownerId: 1, editorId: 2, readerId: 3, fileId: 4, scanId: 5, signerId: 6, judgeId: 7 },
      _links: {
        self: { href: '/doc' },
        owner: person(1),
        editor: person(2, { title: 'Edda' }),
        file: { href: '/files/4' },
        scan: { href: '/scans/5', describedby: '/scan.json', type: 'application/pdf' },
        signer: person(6, { method: 'POST' }),
        export: { href: '/doc/export', describedby: '/export.json' },
        judge: { href: 'http://localhost:1/people/7', describedby: '/person.json' },
        reader: person(3, { title: 'Reader' }),
      },
      _embedded: { owner: { name: 'Olga', _links: { self: { href: '/people/1' } } } },
    });
    await link(shown(page, 'Reader'), 'Person 3!').waitFor();
    const values = ['Olga', 'Edda', 'Person 3!', '4', '5', '6', '7'];
    expect(await page.locator('dl').first().locator('dd').allTextContents()).toEqual(values);
    expect(asked()).toEqual(['/people/3']);
  });

  it('keep their keys when they are refused, ask for no token, and lose their names with it', async () => {
    const { page } = await beside({ ownerId: 1, _links: { owner: person(1) } }, (_, { authorization }) =>
      authorization === 'Bearer good' ? { body: { name: 'Olga' } } : problem(401, 'Unauthorized'),
    );
    await signIn(page, 'good');
    await link(shown(page, 'Owner'), 'Olga').waitFor();

    await Promise.all([page.waitForResponse(/people/), signIn(page, 'bad')]);
    expect(await shown(page, 'Owner').textContent()).toBe('1');
    expect(await page.getByText('Olga').count()).toBe(0);
    expect(await page.getByRole('dialog').count()).toBe(0);
  });

  it('are fetched only for the rows that come into view', async () => {
    const item = Array.from({ length: 500 }, (_, id) => ({ id, ownerId: id, _links: { owner: person(id) } }));
    const { page, asked } = await beside({ _links: { self: { href: '/doc' } }, _embedded: { item } });
    await link(page, 'Person 5!').waitFor();
    await page.locator('tbody tr').nth(499).scrollIntoViewIfNeeded();
    await link(page, 'Person 499!').waitFor();
    expect(asked().length).toBeLessThan(50);
    expect(new Set(asked()).size).toBe(asked().length);
  });

  it("do not lend a lone link's name to another key in a nested row", async () => {
    const { page } = await beside({ ownerId: 1, past: [{ ownerId: 9 }, { ownerId: 1 }], _links: { owner: person(1) } });
    await link(shown(page, 'Past'), 'Person 1!').waitFor();
    expect(await page.locator('td').allTextContents()).toEqual(['9', 'Person 1!']);
  });
});
