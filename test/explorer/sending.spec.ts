import { actionsOn, button, describeInBrowser, heading, link, open, settled } from '../support/browser.js';
import { closed, editing } from '../support/forms.js';
import { problem } from '../support/plain-server.js';

const refund = { href: '/thing/refund', method: 'POST', body: closed({ amount: { type: 'integer' } }) };

describeInBrowser('a form that is closed while it is sent', () => {
  async function closedAndLeft() {
    const session = await editing({}, refund);
    const { form, page, thing } = session;
    let answer;
    const reply = new Promise<any>((resolve) => (answer = resolve));
    thing.answer = () => reply;
    await form.field('Amount').fill('5');
    await Promise.all([page.waitForRequest('**/refund'), form.send()]);
    await page.keyboard.press('Escape');
    await page.getByText('Edit (Thing): waiting for the server').waitFor();
    await button(page, 'Edit').click();
    await form.field('Amount').press('Enter');
    await page.keyboard.press('Escape');
    await link(page, 'Overview').click();
    await heading(page, 'Root');
    return { ...session, answer };
  }

  it('shows its failure on whatever page is open, and leads back to what was typed', async () => {
    const { form, page, thing, answer } = await closedAndLeft();
    answer(problem(400, 'Refused', { errors: [{ pointer: '#/amount', rule: 'max', detail: 'amount is too much' }] }));
    await page.getByText('Edit (Thing): 400 Refused').waitFor();
    await button(page, 'Open the form again').click();
    await form.getByText('Amount is too much').waitFor();
    expect(await form.field('Amount').inputValue()).toBe('5');
    expect(thing.writes()).toHaveLength(1);
  });

  it('shows its success, and leaves the reader where they are', async () => {
    const { page, thing, answer } = await closedAndLeft();
    answer({ status: 201, body: { name: 'Refund 1', _links: { self: { href: '/refunds/1' } } } });
    await link(page.getByRole('status'), 'Refund 1').waitFor();
    expect(page.url()).toBe(`${thing.origin}/`);
  });
});

describeInBrowser('a request whose answer is lost', () => {
  it.each(['a broken connection', 'a 504'])('may have been applied after %s, also in the draft', async (cause) => {
    const { form, page, thing } = await editing({}, refund);
    if (cause === 'a 504') thing.answer = () => problem(504, 'Gateway Timeout');
    else await page.route('**/refund', (route) => route.abort());
    await form.send();
    await form.getByText('It may have been applied. Look at the page before').waitFor();
    expect(await form.textContent()).not.toContain('did not get through');
    await button(form, 'Cancel').click();
    await (await open(page, 'Edit')).getByText('It may have been applied.').waitFor();
  });

  it('is repeated with its values and its key, though the server now suggests others', async () => {
    const { form, thing, saved } = await editing(
      { due: 9 },
      { ...refund, payload: { amount: 9 }, idempotency_key: true },
    );
    thing.answer = () => {
      thing.save({ due: 4 });
      Object.assign(thing, { answer: undefined, action: { ...thing.action, payload: { amount: 4 } } });
      return problem(502, 'Bad Gateway');
    };
    await form.send();
    await form.getByText('The same values can safely be sent again').waitFor();
    await form.send();
    await form.getByText('The change may be your own earlier attempt.').waitFor();
    expect(await saved()).toEqual({ amount: 9 });
    expect(new Set(thing.writes().map(({ headers }) => headers['idempotency-key'])).size).toBe(1);
  });
});

describeInBrowser('an action that the server has withdrawn', () => {
  it.each([403, 409])('leaves the page after a %i, and the form says why', async (status) => {
    const { form, page, thing } = await editing({}, refund);
    Object.assign(thing, { action: undefined, more: { _withheld: { edit: { reason: 'It has shipped.' } } } });
    thing.answer = () => problem(status, 'Refused');
    await form.send();
    await form.getByText('The action is no longer offered. It has shipped.').waitFor();
    expect(await button(form, 'Edit').isDisabled()).toBe(true);
    await page.locator('.withheld').waitFor();
    await settled(page);
    expect(await actionsOn(page)).toEqual([]);
  });
});

describeInBrowser('an edit that was applied, though its answer was lost', () => {
  it('is what later edits are measured against', async () => {
    const body = closed({ name: { type: 'string' }, tags: { type: 'array', items: { type: 'string' } } });
    const { form, thing, saved } = await editing({ name: 'Old', tags: ['a'] }, { body });
    thing.answer = () => (thing.save(thing.lastBody()), (thing.answer = undefined), problem(504, 'Gateway Timeout'));
    await form.field('Name').fill('Oops');
    await button(form, 'Add tag').click();
    await form.field('Tag 2').fill('typo');
    await form.send();
    await form.getByText('It may have been applied.').waitFor();

    await form.field('Name').fill('Old');
    await form.field('Tag 2').fill('b');
    await form.send();
    await form.getByText('Name is now Oops').waitFor();
    expect(await form.textContent()).not.toContain('may have been applied');
    expect(await saved()).toEqual({ name: 'Old', tags: ['a', 'b'] });
  });
});
