import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { isInstalled, launch, type BrowserName } from './browser-programs.js';

/** The browser of the stories that run in only one. */
const USUAL: BrowserName = process.env.TEST_BROWSER === 'firefox' ? 'Firefox' : 'Chromium';
const ALL: BrowserName[] = process.env.TEST_BROWSER ? [USUAL] : ['Chromium', 'Firefox'];

const launched = new Map<BrowserName, Promise<Browser>>();
let current = USUAL;
let faults: string[] = [];

export const describeInBrowser = isInstalled(USUAL) ? describe : describe.skip;

function inEachBrowser(stories: () => void): void {
  for (const name of ALL) {
    (isInstalled(name) ? describe : describe.skip)(`in ${name}`, () => {
      beforeAll(() => void (current = name));
      afterAll(() => void (current = USUAL));
      stories();
    });
  }
}

/** As `describeInBrowser`, in both Chromium and Firefox. */
export const describeInBrowsers = Object.assign(
  (title: string, stories: () => void) => describe(title, () => inEachBrowser(stories)),
  {
    each:
      <Row>(rows: readonly Row[]) =>
      (title: string, stories: (...row: any[]) => void) =>
        describe.each(rows as Row[])(title, (...row) => inEachBrowser(() => stories(...row))),
  },
);

// A script error or a breach of the page's policy fails whichever test met it.
afterEach(async () => {
  for (const context of (await launched.get(current))?.contexts() ?? []) await context.close();
  const met = faults;
  faults = [];
  expect(met).toEqual([]);
});
afterAll(() => Promise.all([...launched.values()].map(async (browser) => (await browser).close())));

/** A new tab in a fresh profile. */
export async function visit(url: string, options: BrowserContextOptions = {}): Promise<Page> {
  if (!launched.has(current)) launched.set(current, launch(current));
  const browser = await launched.get(current);
  // Firefox has no such permissions: a preference opens its clipboard.
  const permissions = current === 'Chromium' ? ['clipboard-read', 'clipboard-write'] : [];
  const settings = { permissions, locale: 'en-GB', timezoneId: 'Europe/Lisbon', reducedMotion: 'reduce' as const };
  const page = await (await browser.newContext({ ...settings, ...options })).newPage();
  page.setDefaultTimeout(10_000);
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  await page.goto(url);
  await page.locator('h1').waitFor();
  return page;
}

export const button = (scope: Pick<Page, 'getByRole'>, name: string) =>
  scope.getByRole('button', { name, exact: true });
export const link = (scope: Pick<Page, 'getByRole'>, name: string) => scope.getByRole('link', { name, exact: true });
export const heading = (page: Page, name: string | RegExp) =>
  page.getByRole('heading', { level: 1, name, exact: true }).waitFor();
export const settled = (page: Page) => page.locator('main[aria-busy=false]').waitFor();

export async function signIn(page: Page, token: string): Promise<void> {
  const field = page.getByLabel('Token or header value');
  if (!(await field.isVisible())) await page.getByRole('button', { name: /^Authorize/ }).click();
  await field.fill(token);
  await field.press('Enter');
  await field.waitFor({ state: 'detached' });
  await settled(page);
}

export const actionsOn = (page: Page): Promise<string[]> =>
  page
    .locator('.page-head .actions > button')
    .evaluateAll((buttons) => buttons.map((each) => each.childNodes[1].textContent));

/** Opens an action's form. */
export async function open(page: Page, action: string, title = action) {
  await button(page.getByRole('group', { name: 'Actions' }), action).click();
  const form = page.getByRole('dialog', { name: title });
  await button(form, 'Cancel').first().waitFor();
  return Object.assign(form, {
    field: (label: string) => form.getByLabel(label, { exact: true }),
    send: () => form.locator('button:not([type])').click(),
    closed: () => form.waitFor({ state: 'detached' }),
  });
}

/** The errors that a screen reader would read out with a field, once there are any. */
export async function errorsAt(field): Promise<string[]> {
  await field.and(field.page().locator('[aria-invalid=true]')).waitFor();
  return field
    .page()
    .locator(`[id="${await field.getAttribute('aria-describedby')}"] .error`)
    .allTextContents();
}

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** What axe-core finds, of any severity. */
export async function accessibilityFaults(page: Page): Promise<string[]> {
  await page.evaluate(AXE);
  const { violations } = await page.evaluate<any>('axe.run({ preload: false })');
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}
