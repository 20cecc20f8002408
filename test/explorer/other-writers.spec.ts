import {
  accessibilityFaults,
  button,
  describeInBrowser,
  describeInBrowsers,
  open,
  settled,
} from '../support/browser.js';
import { closed, editing } from '../support/forms.js';

const text = { type: 'string' };
const count = { type: 'integer' };
const payment = {
  oneOf: [
    closed({ kind: { const: 'card' }, number: text }, ['kind', 'number']),
    closed({ kind: { const: 'cash' }, amount: count }, ['kind', 'amount']),
  ],
};
const lines = { type: 'array', items: closed({ item: text, quantity: count }) };
const body = closed({ note: text, address: text, lines, payment });
const [tea, pot, cup] = ['tea', 'pot', 'cup'].map((item) => ({ item, quantity: 1 }));
const order = { note: 'Old', address: 'Quay', lines: [tea, pot], payment: { kind: 'card', number: '1234' } };
const clash = (form, label) => form.getByRole('group', { name: `Both changed: ${label}` });
const overtaken = async (form) => (await form.send(), form.getByText('412: this has changed').waitFor());

describeInBrowser('a draft', () => {
  async function reopenedAfter(changes, options?) {
    const session = await editing(order, { body }, options);
    const { form, page, thing } = session;
    await form.field('Note').fill('Abandoned');
    await button(form, 'Cancel').click();
    thing.save(changes);
    await Promise.all([page.waitForResponse('**/thing'), button(page, 'Refresh').click()]);
    await settled(page);
    await open(page, 'Edit');
    await form.getByText('This is your draft from earlier').waitFor();
    return session;
  }

  it.each([true, false])("is not sent over someone else's later note (tags: %s)", async (hasTags) => {
    const { form, thing, page, saved } = await reopenedAfter({ note: 'Theirs' }, { hasTags });
    await form.field('Address').fill('Hill');
    await form.send();
    await form.getByText('Note needs your choice').waitFor();
    expect(thing.writes()).toEqual([]);
    expect(await accessibilityFaults(page)).toEqual([]);

    await button(clash(form, 'Note'), 'Take theirs').click();
    expect(await saved()).toEqual({ address: 'Hill' });
  });

  it('says what has changed since, and can be discarded', async () => {
    const { form } = await reopenedAfter({ address: 'Hill' });
    await form.getByText('Address is now Hill').waitFor();
    await button(form, 'Discard the draft').click();
    expect([await form.field('Note').inputValue(), await form.field('Address').inputValue()]).toEqual(['Old', 'Hill']);
    expect(await form.getByRole('alert').count()).toBe(0);
  });
});

describeInBrowsers('a form that meets a 412', () => {
  it('keeps their changed row and their new one beside its own edit', async () => {
    const { form, thing, saved } = await editing(order, { body });
    await form.field('Quantity').first().fill('5');
    thing.save({ lines: [tea, { ...pot, quantity: 7 }, cup] });
    await overtaken(form);
    expect(await saved()).toEqual({ lines: [{ ...tea, quantity: 5 }, { ...pot, quantity: 7 }, cup] });
  });

  it('merges within a row that has a key', async () => {
    const { form, thing, saved } = await editing({ lines: [{ id: 1, ...tea }] }, { body });
    await form.field('Quantity').fill('5');
    thing.save({
      lines: [
        { id: 2, ...cup },
        { id: 1, ...tea, item: 'green tea' },
      ],
    });
    await overtaken(form);
    expect(await saved()).toEqual({ lines: [cup, { item: 'green tea', quantity: 5 }] });
  });

  it.each([
    ['Keep the row', [{ ...tea, quantity: 5 }]],
    ['Remove the row', []],
  ])('asks about a row that they removed, and on "%s" keeps their other changes', async (choice, mine) => {
    const { form, thing, saved } = await editing(
      {
        lines: [
          { id: 1, ...tea },
          { id: 2, ...pot },
        ],
      },
      { body },
    );
    await form.field('Quantity').first().fill('5');
    await form.field('Note').fill('Mine');
    thing.save({
      lines: [
        { id: 2, ...pot, quantity: 7 },
        { id: 3, ...cup },
      ],
    });
    await overtaken(form);
    await button(clash(form, 'Line 1'), choice).click();
    await saved();
    expect(thing.data.lines).toMatchObject([...mine, { ...pot, quantity: 7 }, cup]);
  });

  it('asks about a row that it removed and they changed', async () => {
    const { form, thing, saved } = await editing(order, { body });
    await button(form, 'Remove line 1').click();
    thing.save({ lines: [{ ...tea, quantity: 9 }, pot] });
    await overtaken(form);
    await button(clash(form, 'Line 1'), 'Remove the row').click();
    expect(await saved()).toEqual({ lines: [pot] });
  });

  it('can keep its own version of a field', async () => {
    const { form, thing, saved } = await editing(order, { body });
    await form.field('Note').fill('Mine');
    thing.save({ note: 'Theirs' });
    await overtaken(form);
    await button(clash(form, 'Note'), 'Keep mine').click();
    expect(await saved()).toEqual({ note: 'Mine' });
  });

  it('draws the variant that they switched to', async () => {
    const { form, thing, saved } = await editing(order, { body });
    await form.field('Number').fill('9999');
    thing.save({ payment: { kind: 'cash', amount: 5 } });
    await overtaken(form);
    await button(clash(form, 'Payment'), 'Take theirs').click();
    await form.field('Amount').fill('6');
    expect(await saved()).toEqual({ payment: { kind: 'cash', amount: 6 } });
  });

  it('merges what was typed as JSON', async () => {
    const { form, thing, saved } = await editing(order, { body });
    await button(form, 'Edit as JSON').click();
    await form.field('Body').fill((await form.field('Body').inputValue()).replace('Old', 'Mine'));
    thing.save({ address: 'Hill' });
    await overtaken(form);
    expect(await saved()).toEqual({ note: 'Mine' });
  });
});
