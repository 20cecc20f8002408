import { accessibilityFaults, actionsOn, button, describeInBrowser, open, visit } from '../support/browser.js';
import { withExplorer } from '../support/plain-explorer.js';
import { problem, serve } from '../support/plain-server.js';

const body = { type: 'object', properties: { note: { type: 'string' } } };
const pay = { href: '/pay', method: 'POST', body };

async function opened(root: object, answer: () => any = () => ({ status: 204 })) {
  const { origin } = await serve(withExplorer(({ method }) => (method === 'GET' ? { body: root } : answer())));
  return visit(origin);
}

describeInBrowser("the explorer's actions", () => {
  it('show their description in the form, as text', async () => {
    const page = await opened({ _links: { pay: { ...pay, description: 'Charges <b>your</b> card.' } } });
    expect(await (await open(page, 'Pay')).textContent()).toContain('Charges <b>your</b> card.');
  });

  it('keep an idempotency key until the values change or the action succeeds', async () => {
    let reply = problem(503, 'Unavailable');
    const page = await opened({ _links: { pay: { ...pay, idempotency_key: true } } }, () => reply);
    await page.evaluate('delete Crypto.prototype.randomUUID');
    let form = await open(page, 'Pay');
    async function send(outcome?: string) {
      const [request] = await Promise.all([page.waitForRequest('**/pay'), form.send()]);
      if (outcome) await form.getByText(outcome).waitFor();
      await (outcome ? form.locator('button.primary[aria-disabled=false]').waitFor() : form.closed());
      return request.headers()['idempotency-key'];
    }

    await form.field('Note').fill('One');
    await page.route('**/pay', (route) => route.abort(), { times: 1 });
    const first = await send('No answer');
    expect(first).toHaveLength(36);
    expect(await send('503 Unavailable')).toBe(first);
    await button(form, 'Copy as curl').click();
    expect(await page.evaluate('navigator.clipboard.readText()')).toContain(`-H 'idempotency-key: ${first}'`);

    await button(form, 'Cancel').click();
    form = await open(page, 'Pay');
    expect(await send('503 Unavailable')).toBe(first);

    await form.field('Note').fill('Two');
    reply = { status: 204 };
    const changed = await send();
    form = await open(page, 'Pay');
    await form.field('Note').fill('Two');
    expect(new Set([first, changed, await send()]).size).toBe(3);
  });

  it('are disabled where withheld, with the reason as text', async () => {
    const _withheld = {
      close: { reason: 'Blocked by <i>7</i>.', title: 'Close it' },
      send_back: { reason: 'Too late.' },
      odd: null,
    };
    const page = await opened({ _links: { pay }, _withheld });
    expect([await button(page, 'Close it').isDisabled(), await button(page, 'Send back').isDisabled()]).toEqual([
      true,
      true,
    ]);
    expect(await page.locator('.withheld .help').allTextContents()).toEqual(['Blocked by <i>7</i>.', 'Too late.']);
    expect(await actionsOn(page)).toEqual(['Pay']);
    expect(await accessibilityFaults(page)).toEqual([]);
  });
});
