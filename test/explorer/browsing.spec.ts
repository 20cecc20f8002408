import {
  accessibilityFaults,
  button,
  describeInBrowser,
  errorsAt,
  heading,
  link,
  open,
  settled,
  signIn,
  visit,
} from '../support/browser.js';
import { withExplorer } from '../support/plain-explorer.js';
import { weather } from '../support/plain-json.js';
import { LIBRARIAN, library } from '../support/plain-library.js';
import { routes, serve } from '../support/plain-server.js';

const openLibrary = (options?) => serve(withExplorer(library(options)));
const titles = (page) => page.locator('tbody td:nth-child(2)').allTextContents();
const tab = (page, name) => page.getByRole('tab', { name }).click();

describeInBrowser('browsing a Level 3.1 server that has no Halyard in it', () => {
  it('shows data under the titles in its schema, embedded resources, and the rest a tab away', async () => {
    const page = await visit(`${(await openLibrary()).origin}/books/1`);
    expect(await page.locator('dt').allTextContents()).toEqual(
      expect.arrayContaining(['Book title', 'In print', 'Name']),
    );

    await tab(page, 'Raw');
    expect(JSON.parse(await page.locator('pre').textContent())).toMatchObject({
      id: 1,
      _embedded: { author: { id: 1 } },
    });
    await page.keyboard.press('ArrowRight');
    expect(await page.getByRole('tabpanel').innerText()).toMatch(/etag\s+"1"/);
    await page.keyboard.press('End');
    await page.getByText('The document matches its schema').waitFor();

    await tab(page, 'Data');
    await link(page, 'Ines Marlow').first().click();
    await heading(page, 'Ines Marlow');
    expect(await page.title()).toBe('Ines Marlow · Harbour Library');
  });

  it('pages and searches, with the address bar, back and reload in step', async () => {
    const { origin } = await openLibrary();
    const page = await visit(`${origin}/books`);
    await link(page, 'Next').click();
    await page.getByText('6–10 of 12 items').waitFor();
    expect(page.url()).toBe(`${origin}/books?page=2`);

    await page.getByLabel('Size').fill('0');
    await button(page, 'Search').click();
    expect(await errorsAt(page.getByLabel('Size'))).toEqual(['Size must not be less than 1']);
    await page.getByLabel('Size').clear();
    await page.getByLabel('Genre').selectOption('poetry');
    await page.getByLabel('Title has').fill('Wave');
    await page.keyboard.press('Enter');
    await page.getByText('1 item', { exact: true }).waitFor();

    await page.reload();
    expect(await page.getByLabel('Title has').inputValue()).toBe('Wave');
    expect(await titles(page)).toEqual(['The Ninth Wave']);
    await page.goBack();
    await page.getByText('6–10 of 12 items').waitFor();

    await page.getByLabel('Address').fill('/books?title-has=none');
    await page.keyboard.press('Enter');
    await page.getByText('Nothing matches.').waitFor();
  });

  it('never comes back to raw JSON, even from a server that lets it be cached', async () => {
    const books = library();
    const cacheable = async (request) => {
      const reply = await books(request);
      return reply && { ...reply, headers: { ...reply.headers, 'cache-control': 'max-age=600', vary: 'Origin' } };
    };
    const [{ origin }, elsewhere] = await Promise.all([
      serve(withExplorer(cacheable)),
      serve(() => ({ body: 'away' })),
    ]);
    const page = await visit(`${origin}/books/1`);
    await page.goto(elsewhere.origin);
    await page.goBack();
    await heading(page, 'Salt Roads');

    await tab(page, 'Raw');
    await page.getByRole('link', { name: /book\.json/ }).click();
    await heading(page, 'Book');
    await page.reload();
    await heading(page, 'Book');
    expect(page.url()).toBe(`${origin}/books/1#/schemas/book.json`);
  });

  it('asks for a token on a 401, keeps it for the tab alone, and fetches a picture with it', async () => {
    const { origin } = await openLibrary();
    const page = await visit(`${origin}/members`);
    await page.getByRole('dialog', { name: 'Authorization' }).waitFor();
    await signIn(page, 'librarian');
    await page.reload();
    await page.getByText('Nothing here yet.').waitFor();
    await tab(page, 'Headers');
    expect(await page.locator('main').textContent()).not.toContain('librarian');

    await page.goto(`${origin}/books/1`);
    await page.getByRole('link', { name: /^Cover/ }).click();
    await page.waitForFunction(() => document.querySelector('img')?.naturalWidth === 1);
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download').click()]);
    expect(download.suggestedFilename()).toMatch(/^cover/);

    const otherTab = await page.context().newPage();
    await otherTab.goto(`${origin}/members`);
    await heading(otherTab, 'Unauthorized');
  });

  it('asks for the variables of a templated link', async () => {
    const page = await visit((await openLibrary()).origin);
    await page.getByRole('button', { name: /^Book / }).click();
    await button(page, 'Go').click();
    expect(await errorsAt(page.getByLabel('ID', { exact: true }))).toEqual(['ID is required']);
    await page.keyboard.type('3');
    await page.keyboard.press('Enter');
    await heading(page, 'Harbour Lights');
  });

  it('shows the resource in each further format', async () => {
    const reply = ({ headers }) =>
      headers.accept === 'application/ld+json'
        ? { headers: { 'content-type': headers.accept }, body: { '@id': '/' } }
        : { body: { _links: { self: { href: '/' } } } };
    const page = await visit((await serve(withExplorer(reply, { formats: ['application/ld+json'] }))).origin);
    await tab(page, 'Raw');
    await page.getByLabel('Format').selectOption('application/ld+json');
    await page.getByText('"@id"').waitFor();
  });

  it('keeps markup as text, and makes only http(s) hrefs clickable', async () => {
    const markup = '<img src=x onerror="document.title=1">';
    const script = 'javascript:document.title=1';
    const schema = {
      description: markup,
      properties: { [markup]: { type: 'string', title: markup, description: markup } },
    };
    const _links = {
      script: { href: script, title: markup },
      data: { href: 'data:text/html,x' },
      away: { href: 'https://example.com/' },
      act: { href: '/', method: 'POST', body: schema, deprecation: script },
    };
    const body = { $schema: '/schema', name: markup, [markup]: script, scriptId: 1, _links };
    const page = await visit(
      (await serve(withExplorer(routes({ '/': { body }, '/schema': { body: schema } })))).origin,
    );
    const hrefs = () => page.locator('a').evaluateAll((all) => all.map((each) => each.getAttribute('href')));

    await heading(page, markup);
    expect(await page.locator('main').getByRole('link', { name: /^Away/ }).getAttribute('rel')).toBe('noreferrer');
    for (const step of [() => settled(page), () => tab(page, 'Raw'), () => open(page, 'Act deprecated', 'Act')]) {
      await step();
      expect((await hrefs()).filter((href) => !/^https?:/.test(href))).toEqual([]);
      expect(await page.locator('img').count()).toBe(0);
    }
  });

  it('says what went wrong, and recovers', async () => {
    let reply = { status: 502, headers: { 'content-type': 'text/plain' }, body: 'down' };
    const page = await visit((await serve(withExplorer(() => reply))).origin);
    await heading(page, 'Bad Gateway');
    reply = { status: 200, headers: { 'content-type': 'application/json' }, body: '{"name":' };
    await button(page, 'Try again').click();
    await page.getByText('did not send valid JSON').waitFor();
    reply.body = '{"name":"Back","_links":{"self":null,"a":{"href":"http://["}},"_embedded":{"b":null,"c":[1]}}';
    await button(page, 'Try again').click();
    await heading(page, 'Back');
  });

  it('lets a page of 1,000 rows be used before they are all drawn', async () => {
    const page = await visit((await openLibrary({ size: 1000 })).origin);
    await page.evaluate(() => {
      const counts = ((window as any).rowCounts = new Set());
      new MutationObserver(() => counts.add(document.querySelectorAll('tbody tr').length)).observe(document.body, {
        childList: true,
        subtree: true,
      });
    });
    await page.getByLabel('Address').fill('/books?size=1000');
    await page.keyboard.press('Enter');
    await page.getByText('Logbook 1000').click();
    await heading(page, 'Logbook 1000');
    expect(await page.evaluate('[...rowCounts]')).toEqual(expect.arrayContaining([100, 500, 1000]));
  });

  it.each([
    ['light', 1280],
    ['dark', 360],
  ] as const)(
    'gives axe-core nothing to report, and fits the window, in %s at %i px',
    async (colorScheme, width) => {
      const page = await visit(`${(await openLibrary()).origin}/members`, {
        colorScheme,
        viewport: { width, height: 800 },
      });
      const views = [
        () => page.getByRole('dialog').waitFor(),
        () => signIn(page, LIBRARIAN),
        () =>
          link(page, 'Books')
            .click()
            .then(() => heading(page, 'Books')),
        () =>
          link(page, 'Salt Roads')
            .click()
            .then(() => heading(page, 'Salt Roads')),
        () => tab(page, 'Raw'),
        () => tab(page, 'Headers'),
        async () => {
          const form = await open(page, 'Update');
          await form.field('Book title').clear();
          await form.send();
          await errorsAt(form.field('Book title'));
        },
      ];
      for (const show of views) {
        await show();
        expect(await accessibilityFaults(page)).toEqual([]);
        expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
      }
    },
    90_000,
  );
});

describeInBrowser('browsing plain JSON, with the explorer at a path of its own', () => {
  it('finds titles, links and pages by the Link header, and survives a reload', async () => {
    const { origin } = await serve(withExplorer(weather, { at: '/explorer' }));
    const page = await visit(`${origin}/explorer`);
    expect(await page.locator('dt').allTextContents()).toEqual(['Station', 'Wind speed']);

    await link(page, 'Past, by day').click();
    await link(page, 'Next').click();
    await page.getByRole('cell', { name: '9' }).waitFor();
    await page.reload();
    await page.getByRole('cell', { name: '9' }).waitFor();
    expect(page.url()).toBe(`${origin}/explorer#/history?page=2`);

    await page.goto(`${origin}/explorer#/broken`);
    await page.getByText('calm').waitFor();
    await tab(page, 'Schema');
    await page.getByText('knots must be a number').waitFor();
  });
});
