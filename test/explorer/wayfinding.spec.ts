import type { Page } from 'playwright-core';
import {
  accessibilityFaults,
  button,
  describeInBrowser,
  heading,
  link,
  open,
  signIn,
  visit,
} from '../support/browser.js';
import { withExplorer } from '../support/plain-explorer.js';
import { LIBRARIAN, library } from '../support/plain-library.js';
import { problem, routes, serve } from '../support/plain-server.js';
import { slowed } from '../support/slowed.js';

async function goTo(page: Page, path: string) {
  await page.getByLabel('Address').fill(path);
  await page.keyboard.press('Enter');
}
const waysOn = (page: Page) => page.locator('.ways-on > *').allTextContents();
const sidebar = (page: Page) => page.getByRole('navigation', { name: 'API' });

describeInBrowser('a server in trouble', () => {
  it('gets its sidebar back after an outage', async () => {
    const books = library();
    let isDown = true;
    const { origin } = await serve(withExplorer((request) => (isDown ? problem(503, 'Down') : books(request))));
    const page = await visit(`${origin}/books`);
    isDown = false;
    await button(page, 'Try again').click();
    await link(sidebar(page), 'Authors').waitFor();
    await heading(page, 'Books');
    expect(await page.title()).toBe('Books · Harbour Library');
  });

  it('is reported when it hangs, and can be given up on and tried again', async () => {
    const { handle, hold } = slowed(library());
    const everything = hold(/^GET/);
    const page = await visit(`${(await serve(withExplorer(handle))).origin}/books`);
    expect(await page.getByRole('alert').innerText()).toMatch(/The server has not answered yet\s+GET \/books/);
    expect(await accessibilityFaults(page)).toEqual([]);

    await button(page, 'Stop waiting').click();
    await page.getByText('You stopped waiting for the server.').waitFor();
    everything.release();
    await button(page, 'Try again').click();
    await heading(page, 'Books');
    await link(sidebar(page), 'Authors').waitFor();
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  it('is reported in the form when a write hangs, which is left to finish', async () => {
    const { handle, hold } = slowed(library());
    const page = await visit(`${(await serve(withExplorer(handle))).origin}/books/1`);
    await signIn(page, LIBRARIAN);
    const write = hold(/^DELETE/);
    const form = await open(page, 'Remove');
    await form.send();
    await form.getByText('It may be applied even if you stop waiting.').waitFor();
    expect(await button(page, 'Stop waiting').count()).toBe(1);
    expect(await accessibilityFaults(page)).toEqual([]);
    write.release();
    await page.getByText('Remove: 204 No Content').waitFor();
  });

  it('leaves the form open when its user stops waiting for a write', async () => {
    const { handle, hold } = slowed(library());
    const page = await visit(`${(await serve(withExplorer(handle))).origin}/books/1`);
    await signIn(page, LIBRARIAN);
    hold(/^DELETE/);
    const form = await open(page, 'Remove');
    await form.send();
    await button(form, 'Stop waiting').click();
    await form.getByText('You stopped waiting').waitFor();
  });

  it('is said to be out of reach when it has stopped, with no word of redirects', async () => {
    const page = await visit((await serve(withExplorer(library()))).origin);
    await page.route('**/books', (route) => route.abort('connectionrefused'));
    await link(sidebar(page), 'Books').click();
    await heading(page, 'No answer');
    expect(await page.locator('main').innerText()).toContain('Check that the server is running');
    expect(await page.locator('main').innerText()).not.toContain('redirect');
    expect(await waysOn(page)).toEqual(['Try again', 'Go back']);
  });

  it('is not blamed for a redirect that cannot be followed', async () => {
    const { origin } = await serve(withExplorer(routes({ '/file': { status: 302, headers: { location: '/file' } } })));
    const page = await visit(`${origin}/file`);
    expect(await link(page, 'Open it in a new tab').getAttribute('href')).toBe(`${origin}/file`);
  });
});

describeInBrowser('an address that is wrong', () => {
  async function opened(path: string) {
    const books = library();
    const errors = [{ parameter: 'size', detail: 'size must be a number' }];
    const refusing = (request) => {
      if (request.url.search.includes('size=x')) return problem(400, 'Bad Request', { errors });
      if (request.url.search.includes('odd')) return problem(400, 'Bad Request');
      if (!request.url.pathname.endsWith('/loan')) return books(request);
      const reply = problem(405, 'Method Not Allowed');
      return { ...reply, headers: { ...reply.headers, allow: 'POST, DELETE, OPTIONS' } };
    };
    const { origin } = await serve(withExplorer(refusing));
    const page = await visit(`${origin}/authors`);
    await goTo(page, path);
    await page.locator('.problem').waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    return { page, origin };
  }

  it.each([
    ['/books?genre=poetry&size=x', 'Drop “size” from the query', '/books?genre=poetry'],
    ['/books?odd', 'Drop the query', '/books'],
    ['/books/99', 'Go up to /books', '/books'],
    ['/nowhere', 'Go to the overview', '/'],
    ['/books/1/loan', 'Go up to /books/1', '/books/1'],
  ])('at %s offers first to: %s', async (path, way, target) => {
    const { page, origin } = await opened(path);
    expect((await waysOn(page))[0]).toBe(way);
    await link(page, way).click();
    await page.locator('.problem').waitFor({ state: 'detached' });
    expect(page.url()).toBe(origin + target);
  });

  it('says which methods it takes, and leads back', async () => {
    const { page } = await opened('/books/1/loan');
    expect(await page.locator('.problem .method').allTextContents()).toEqual(['POST', 'DELETE']);
    await button(page, 'Go back').click();
    await heading(page, 'Authors');
  });
});

describeInBrowser('a long page', () => {
  it('is where it was left after Back, Forward and Reload, also below the rows that are drawn first', async () => {
    const { origin } = await serve(withExplorer(library({ size: 300 })));
    const page = await visit(`${origin}/books?size=60`);
    const scroll = (top: number) => page.evaluate((y) => scrollTo(0, y), top);
    async function expectAt(rows: number, top: number) {
      await page.getByText(`Logbook ${rows}`, { exact: true }).waitFor();
      await page.waitForFunction((y) => scrollY === y, top);
    }

    await scroll(700);
    await goTo(page, '/books?size=300');
    await expectAt(300, 0);
    await scroll(9000);
    await page.goBack();
    await expectAt(60, 700);
    await page.goForward();
    await expectAt(300, 9000);
    await scroll(8000);
    await page.reload();
    await expectAt(300, 8000);
    await page.goBack();
    await expectAt(60, 700);
  });
});

describeInBrowser('the buttons that copy a request', () => {
  it('each say which', async () => {
    const { origin } = await serve(withExplorer(library(), { formats: ['application/ld+json'] }));
    const page = await visit(`${origin}/books/1`);
    await page.getByRole('tab', { name: 'Raw' }).click();
    await page.getByLabel('Format').selectOption('application/ld+json');
    for (const [name, type] of [
      ['Copy this format as curl', 'application/ld+json'],
      ['Copy this page as curl', 'application/hal+json'],
    ]) {
      await button(page, name).click();
      expect(await page.evaluate('navigator.clipboard.readText()')).toContain(type);
    }
    expect(await button(page, 'Copy as curl').count()).toBe(0);
  });
});
