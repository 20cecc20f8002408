import type { Page } from 'playwright-core';
import {
  accessibilityFaults,
  button,
  describeInBrowser,
  heading,
  link,
  open,
  settled,
  signIn,
  visit,
} from '../support/browser.js';
import { withExplorer } from '../support/plain-explorer.js';
import { problem, routes, serve } from '../support/plain-server.js';
import { slowed } from '../support/slowed.js';

const text = { type: 'string' };

/** A diary that knows the tokens "ann" and "bob". Only Ann may read its schema. */
const diary = (request) => {
  const name = /^Bearer (ann|bob)$/.exec(request.headers.authorization)?.[1];
  const write = { href: '/notes', method: 'POST', body: { type: 'object', properties: { note: text } } };
  const search = {
    href: '/notes{?q}',
    templated: true,
    query: { type: 'object', properties: { q: { ...text, title: 'Words' } } },
  };
  const links = {
    self: { href: '/' },
    notes: { href: '/notes' },
    me: { href: '/me' },
    issue: { href: '/keys', method: 'POST' },
  };
  const schema = { properties: { mood: { ...text, title: 'Guarded label' } } };
  return routes({
    '/': {
      body: { title: 'Diary', _links: { ...links, write, ...(name && { [`desk_of_${name}`]: { href: '/desk' } }) } },
    },
    '/me': name
      ? { body: { $schema: '/schema', name: `Profile of ${name}`, mood: 'fine' } }
      : problem(401, 'Unauthorized'),
    '/schema':
      name === 'ann' ? { headers: { 'cache-control': 'max-age=600' }, body: schema } : problem(403, 'Forbidden'),
    '/notes': {
      body: {
        _links: { self: { href: '/notes' }, search },
        _embedded: { item: [{ name: `Note for ${name ?? 'anyone'}` }] },
      },
    },
    'POST /notes': { status: 201, body: { name: 'Written', _links: { self: { href: '/notes/1' } } } },
    'POST /keys': { body: { token: 'fresh-key' } },
  })(request);
};

async function opened(path: string, token?: string) {
  const { handle, hold } = slowed(diary);
  const server = await serve(withExplorer(handle));
  const page = await visit(server.origin + path);
  if (token) await signIn(page, token);
  return { ...server, page, hold };
}

const openTokenDialog = (page: Page) => page.getByRole('button', { name: /^Authorize/ }).click();
async function signOut(page: Page) {
  await openTokenDialog(page);
  await button(page, 'Sign out').click();
}
async function changeToken(page: Page) {
  await openTokenDialog(page);
  await page.getByLabel('Token or header value').fill('bob');
  await button(page, 'Save').click();
}

describeInBrowser('all that belongs to a token', () => {
  describe.each([
    ['a sign-out', signOut],
    ['a change of token', changeToken],
  ])('ends with %s:', (_, end) => {
    it('the page, its title and the sidebar, before a slow server has answered', async () => {
      const { page, hold } = await opened('/me', 'ann');
      await link(page, 'Desk of ann').waitFor();
      expect(await page.title()).toBe('Profile of ann · Diary');
      hold(/^GET/);
      await end(page);
      expect(await page.content()).not.toMatch(/of ann|fine/);
      expect(await page.getByLabel('Address').inputValue()).toBe('/me');
    });

    it('the last notice, with a newly issued token', async () => {
      const { page } = await opened('/', 'ann');
      await (await open(page, 'Issue')).send();
      await button(page, 'Use this token').waitFor();
      await end(page);
      await settled(page);
      expect(await page.content()).not.toMatch(/fresh-key|Issue: 200/);
    });

    it('unsent search and address text', async () => {
      const { page } = await opened('/notes', 'ann');
      await page.getByLabel('Words').fill('private');
      await page.getByLabel('Address').fill('/private');
      await end(page);
      expect(await page.getByLabel('Words').inputValue()).toBe('');
      expect(await page.getByLabel('Address').inputValue()).toBe('/notes');
    });

    it('a search in flight', async () => {
      const { page, hold, origin } = await opened('/notes', 'ann');
      const search = hold(/q=private/);
      await page.getByLabel('Words').fill('private');
      await page.keyboard.press('Enter');
      await search.arrived;
      await Promise.all([page.waitForEvent('requestfailed', (each) => each.url().includes('private')), end(page)]);
      search.release();
      await page.getByText(/Note for (bob|anyone)/).waitFor();
      expect(page.url()).toBe(`${origin}/notes`);
    });

    it('the answer to a write, which is still let through', async () => {
      const { page, hold, origin, received } = await opened('/', 'ann');
      const write = hold(/^POST/);
      const form = await open(page, 'Write');
      await form.field('Note').fill('private');
      await form.send();
      await write.arrived;
      await page.keyboard.press('Escape');
      await end(page);
      await Promise.all([page.waitForResponse((each) => each.status() === 201), write.release()]);
      await button(page, 'Refresh').click();
      await settled(page);
      expect(page.url()).toBe(`${origin}/`);
      expect(await page.content()).not.toMatch(/201 Created|Written/);
      expect(received.map(({ url }) => url.pathname)).not.toContain('/notes/1');
    });

    it('includes an unsent form', async () => {
      const { page } = await opened('/', 'ann');
      const form = await open(page, 'Write');
      await form.field('Note').fill('private');
      await page.keyboard.press('Escape');
      await end(page);
      expect(await (await open(page, 'Write')).field('Note').inputValue()).toBe('');
    });
  });

  it('includes a schema behind a guard, though the browser was allowed to keep it', async () => {
    const { page } = await opened('/me', 'ann');
    await page.getByText('Guarded label').waitFor();
    await signIn(page, 'bob');
    await heading(page, 'Profile of bob');
    await page.getByRole('tab', { name: 'Schema' }).click();
    await page.getByText('The schema could not be loaded').waitFor();
    await page.getByRole('tab', { name: 'Data' }).click();
    expect(await page.locator('dt').allTextContents()).toContain('Mood');
  });

  it("includes a page that Back brings out of the browser's memory", async () => {
    const { page } = await opened('/me', 'ann');
    // Playwright turns that memory off, so this is what such a page meets after a later one has signed out.
    await page.evaluate(() => {
      sessionStorage.removeItem('halyard.authorization');
      dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }));
    });
    await heading(page, 'Unauthorized');
    expect(await page.content()).not.toContain('of ann');
  });

  it('is said to end, in the dialog', async () => {
    const { page } = await opened('/', 'ann');
    await openTokenDialog(page);
    expect(await page.getByRole('dialog').innerText()).toContain('drops unsent forms');
  });
});

describeInBrowser('the first token', () => {
  it('inherits what was typed, and gets the page anew', async () => {
    const { page } = await opened('/notes');
    await page.getByLabel('Words').fill('kept');
    await signIn(page, 'ann');
    await page.getByText('Note for ann').waitFor();
    await link(page, 'Desk of ann').waitFor();
    expect(await page.getByLabel('Words').inputValue()).toBe('kept');
  });

  it('does not inherit a notice', async () => {
    const { page } = await opened('/');
    await (await open(page, 'Issue')).send();
    await button(page, 'Use this token').waitFor();
    await signIn(page, 'ann');
    expect(await page.content()).not.toContain('fresh-key');
  });
});

describeInBrowser('a refused token', () => {
  it('does not show as authorized, on a public page or after a reload either', async () => {
    const { page } = await opened('/me', 'expired');
    const shown = () => page.getByRole('button', { name: /^Authorize/ }).textContent();
    expect(await shown()).toContain('Token refused');
    await link(page, 'Notes').click();
    await heading(page, 'Notes');
    await page.reload();
    await heading(page, 'Notes');
    expect(await shown()).toContain('Token refused');

    await openTokenDialog(page);
    await page.getByText('It answered GET /me with 401.').waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    await signIn(page, 'ann');
    expect(await shown()).toBe('Authorized');
  });

  it('is not asked for again at once, and leaves the focus on the page', async () => {
    const { page } = await opened('/me', 'ann');
    await signIn(page, 'expired');
    await page.locator('h1:focus').getByText('Unauthorized').waitFor();
    expect(await page.getByRole('dialog').count()).toBe(0);
  });
});
