import { accessibilityFaults, button, describeInBrowser, heading, link, signIn, visit } from '../support/browser.js';
import { withExplorer } from '../support/plain-explorer.js';
import { routes, serve } from '../support/plain-server.js';
import { openShop, type Shop } from '../support/shop.js';

const PHONE = { width: 390, height: 800 };
const options = (select) => select.locator('option').allTextContents();
const embed = (page, name) => button(page.getByRole('group', { name: 'Embed' }), name);
const described = (control) =>
  control.evaluate((element) => document.getElementById(element.getAttribute('aria-describedby')).innerText);

describeInBrowser('reading the shop', () => {
  let shop: Shop;
  beforeAll(async () => void (shop = await openShop('express')));

  async function at(path, viewport?) {
    const page = await visit(shop.origin + path, viewport && { viewport });
    await signIn(page, shop.tokens.staff);
    return page;
  }

  it('puts the telling columns first, and shows on a phone that there are more', async () => {
    const page = await at('/orders', PHONE);
    await page.getByRole('columnheader', { name: 'Total in cents' }).waitFor();
    const columns = await page.getByRole('columnheader').allTextContents();
    expect(columns.slice(0, 5)).toEqual(['ID', 'Status', 'Customer', 'Placed', 'Total in cents']);
    expect(columns.slice(-2)).toEqual(['Revision', 'Last changed']);
    expect(await accessibilityFaults(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);

    const table = page.getByRole('group', { name: 'Items' });
    await button(page, 'More columns').click();
    expect(await table.evaluate(({ scrollLeft }) => scrollLeft)).toBeGreaterThan(100);
    await table.evaluate((element) => element.scrollTo(element.scrollWidth, 0));
    await button(page, 'More columns').waitFor({ state: 'detached' });
  });

  it('lets the keyboard skip from the heading to the next page', async () => {
    const page = await visit(`${shop.origin}/products`);
    const focused = () => page.evaluate(() => document.activeElement.textContent);
    for (let presses = 0; presses < 5 && (await focused()) !== 'Skip to paging'; presses++)
      await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    expect(await focused()).toBe('Next');
    await page.keyboard.press('Enter');
    await page.getByText(/^21–/).waitFor();
  });

  it('labels sort orders', async () => {
    const page = await at('/orders');
    const sort = page.getByLabel('Sort by');
    await sort.selectOption('Total, descending');
    expect((await options(sort)).slice(1)).toEqual([
      'Placed, latest first',
      'Placed, earliest first',
      'Total, descending',
      'Total, ascending',
    ]);
    await button(page, 'Search').click();
    await page.waitForURL(/sort=-totalCents/);
  });

  it('says at its buttons what an action does, and why another is withheld', async () => {
    const page = await at('/orders/18');
    expect(await described(button(page, 'Cancel the order'))).toBe('This cannot be undone.');
    expect(await page.getByText('This cannot be undone.').isVisible()).toBe(true);
    expect(await button(page, 'Refund').isDisabled()).toBe(true);
    expect(await described(button(page, 'Refund'))).toBe('The order has not been paid.');
    expect(await accessibilityFaults(page)).toEqual([]);
  });

  it.each(['/orders/18', '/orders?size=3&page=1'])('embeds on request in %s', async (path) => {
    const page = await at(path);
    const products = page.getByRole('group', { name: 'Products', exact: true });
    await embed(page, 'Products').click();
    await link(products, 'Espresso cups').waitFor();
    expect(page.url()).toBe(`${shop.origin}${path}${path.includes('?') ? '&' : '?'}embed=products`);
    expect(await embed(page, 'Products').getAttribute('aria-pressed')).toBe('true');
    expect(await accessibilityFaults(page)).toEqual([]);

    await embed(page, 'Products').click();
    await products.waitFor({ state: 'detached' });
    expect(page.url()).toBe(shop.origin + path);
  });
});

describeInBrowser('reading another server', () => {
  const priority = { enum: [0, 5], description: 'Values: 0 = Low, 5 = VeryHigh.' };
  const size = { oneOf: [1, 2].map((value) => ({ const: value, title: ['Small', 'Large'][value - 1] })) };
  const query = {
    properties: {
      priority,
      order: { enum: ['dueDate:asc', 'dueDate:desc'] },
      sign: { enum: ['-x', 'y'] },
      embed: { type: 'array', items: { enum: ['project', 'project.lead'] } },
    },
  };
  const lead = { name: 'Lena', _links: { self: { href: '/people/1' } } };
  const tasks = ({ url }) => ({
    body: {
      _links: {
        self: { href: '/tasks' },
        search: { href: '/tasks{?priority,order,sign,embed}', templated: true, query },
      },
      _embedded: {
        item: [0, 5].map((value) => ({
          $schema: '/task.json',
          remark: 'A remark that is too long to be read at a glance in a table.',
          priority: value,
          size: 2,
          title: `Task ${value}`,
          _links: value ? { close: { href: '/close', method: 'POST', description: 'Tells its owner.' } } : {},
          _withheld: value ? {} : { close: { reason: 'It has not begun.' } },
          _embedded: url.search ? { project: { name: 'Apollo', _embedded: { lead } } } : {},
        })),
      },
    },
  });
  async function atTasks() {
    const table = { '/tasks': tasks, '/task.json': { body: { properties: { priority, size } } } };
    const page = await visit(`${(await serve(withExplorer(routes(table)))).origin}/tasks`);
    await heading(page, 'Tasks');
    return page;
  }

  it('labels numeric enums and sort orders, and leaves other values as they are', async () => {
    const page = await atTasks();
    await page.getByRole('cell', { name: 'Very high' }).waitFor();
    expect((await page.locator('tbody td').allTextContents()).slice(0, 3)).toEqual(['Task 0', 'Low', 'Large']);
    expect(await options(page.getByLabel('Priority'))).toEqual(['', 'Low', 'Very high']);
    expect(await options(page.getByLabel('Order'))).toEqual(['', 'Due date, earliest first', 'Due date, latest first']);
    expect(await options(page.getByLabel('Sign'))).toEqual(['', '-x', 'y']);
    expect(await page.getByText('Values:').count()).toBe(0);
  });

  it('gives reasons and descriptions in the rows of a table', async () => {
    const page = await atTasks();
    const close = button(page, 'Close');
    expect([await close.first().isDisabled(), await close.last().isDisabled()]).toEqual([true, false]);
    expect([await described(close.first()), await described(close.last())]).toEqual([
      'It has not begun.',
      'Tells its owner.',
    ]);
    expect(await accessibilityFaults(page)).toEqual([]);
  });

  it('embeds a path, and shows once what the items share', async () => {
    const page = await atTasks();
    await embed(page, 'Project › Lead').click();
    const leads = page.getByRole('group', { name: 'Project › Lead' });
    await link(leads, 'Lena').waitFor();
    expect(await leads.locator('tbody tr').count()).toBe(1);
    expect(new URL(page.url()).search).toBe('?embed=project.lead');
  });
});
