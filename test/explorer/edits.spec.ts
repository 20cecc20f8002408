import {
  accessibilityFaults,
  button,
  describeInBrowser,
  describeInBrowsers,
  errorsAt,
  open,
} from '../support/browser.js';
import { closed, editing, MERGE_PATCH } from '../support/forms.js';

const text = { type: 'string' };
const nullableText = { type: ['string', 'null'] };
const line = closed({ item: text, quantity: { type: 'integer' }, note: nullableText, memo: text }, ['item']);
const address = closed({ street: text, city: text, floor: { type: 'integer' } });
const body = closed({
  name: text,
  count: { type: 'integer' },
  note: nullableText,
  address,
  lines: { type: 'array', items: line },
});
const order = {
  name: 'First',
  count: 3,
  address: { verified: true, city: 'Cork', floor: 2, street: 'Quay' },
  lines: [
    { id: 1, total: 9, quantity: 1, note: 'Gift', memo: 'Wrap', item: 'tea' },
    { id: 2, total: 8, item: 'pot' },
  ],
};

describeInBrowser('an edit form', () => {
  it('sends the one field that was changed, whatever else nested objects hold', async () => {
    const { form, saved } = await editing(order, { body });
    await form.field('Name').fill('Second');
    expect(await saved()).toEqual({ name: 'Second' });
  });

  it.each(['PATCH', 'PUT'])('sends no %s while nothing is changed, also after typing and deleting', async (method) => {
    const { form, thing } = await editing({ ...order, note: '' }, { body, method });
    await form.field('Note').first().fill('x');
    await form.field('Note').first().clear();
    await form.send();
    await form.getByText('nothing has been changed').waitFor();
    expect(thing.writes()).toEqual([]);
  });

  it.each([
    [MERGE_PATCH, { city: 'Cobh' }],
    ['application/json', { street: 'Quay', city: 'Cobh', floor: 2 }],
  ])('sends of a nested object what %s needs', async (content_type, address) => {
    const { form, saved } = await editing(order, { body, content_type });
    await form.field('City').fill('Cobh');
    expect(await saved()).toEqual({ address });
  });

  it.each([
    ['Remove line 1', [{ item: 'pot' }]],
    ['Move line 2 up', [{ item: 'pot' }, { item: 'tea', quantity: 1, note: 'Gift', memo: 'Wrap' }]],
  ])('leaves the other rows as they were on "%s"', async (action, lines) => {
    const { form, saved } = await editing(order, { body });
    await button(form, action).click();
    expect(await saved()).toEqual({ lines });
  });

  it('keeps an error with its row when that moves, and refuses an empty row', async () => {
    const tags = { type: 'array', items: { type: 'string', minLength: 2 } };
    const { form, thing } = await editing({ tags: ['sea'] }, { body: closed({ tags }) });
    await button(form, 'Add tag').click();
    await form.send();
    await button(form, 'Move tag 2 up').click();
    expect(await errorsAt(form.field('Tag 1'))).toEqual(['this item is empty: fill it in, or remove it']);
    expect(thing.writes()).toEqual([]);
  });

  it('refuses to empty a field for which a PATCH has no empty value', async () => {
    const { form, thing } = await editing(order, { body });
    await form.field('Count').clear();
    await form.send();
    expect(await errorsAt(form.field('Count'))).toEqual(['Count cannot be emptied']);
    expect(thing.writes()).toEqual([]);
  });

  it('sends no null for what the resource cannot do without, though the body takes it', async () => {
    const resource = closed({ name: text, count: { type: 'integer' } }, ['name', 'count']);
    const partial = closed({ name: nullableText, count: { type: ['integer', 'null'] } });
    const { form, saved } = await editing(order, { body: partial }, { schema: resource });
    await form.field('Name').clear();
    await form.field('Count').clear();
    await form.send();
    expect(await errorsAt(form.field('Count'))).toEqual(['Count cannot be emptied']);
    await form.field('Count').fill('3');
    expect(await saved()).toEqual({ name: '' });
  });

  it('refuses an empty list that an HTML form cannot tell from its default', async () => {
    const days = { type: 'array', items: { enum: ['mon', 'tue'] }, default: ['mon'] };
    const { form } = await editing(
      {},
      { body: closed({ days }), method: 'POST', content_type: 'application/x-www-form-urlencoded' },
    );
    await form.field('mon').uncheck();
    await form.send();
    await form.getByText('Days cannot be sent empty').waitFor();
  });

  it('says so when the server keeps what was emptied', async () => {
    const { form, thing, page, saved } = await editing(order, { body, method: 'PUT' });
    thing.answer = () => ({ status: 204 });
    await form.field('Floor').clear();
    expect((await saved()).address).toEqual({ street: 'Quay', city: 'Cork' });
    await page.getByText('The server has kept what you emptied: Floor.').waitFor();
  });

  it('sends an empty list where there is a default', async () => {
    const tags = { type: 'array', items: text, default: ['new'] };
    const days = { type: 'array', items: { enum: ['mon', 'tue'] }, default: ['mon'] };
    const { form, saved } = await editing({}, { body: closed({ tags, days }), method: 'POST' });
    await button(form, 'Remove tag 1').click();
    await form.field('mon').uncheck();
    expect(await saved()).toEqual({ tags: [], days: [] });
  });

  it('keeps every digit of a number, typed or stored', async () => {
    const stored = { lines: [{ item: 'tea', quantity: '#9007199254740995' }] };
    const { form, page, thing, saved } = await editing(stored, { body });
    expect(await page.locator('main').textContent()).toContain('9007199254740995');
    expect(await form.field('Quantity').inputValue()).toBe('9007199254740995');
    await form.field('Count').fill('9007199254740993');
    await button(form, 'Edit as JSON').click();
    await form.field('Body').fill((await form.field('Body').inputValue()).replace('tea', 'pot'));
    await saved();
    expect(String(thing.writes()[0].body)).toBe(
      '{"count":9007199254740993,"lines":[{"item":"pot","quantity":9007199254740995}]}',
    );
  });

  it('starts a PUT to another URL from its payload alone', async () => {
    const action = {
      href: '/thing/owner',
      method: 'PUT',
      body: closed({ name: text, role: text }),
      payload: { role: 'lead' },
    };
    const { form, saved } = await editing(order, action);
    expect(await form.field('Name').inputValue()).toBe('');
    expect(await saved()).toEqual({ role: 'lead' });
  });

  it('sends a required constant, though nothing was typed', async () => {
    const { saved } = await editing({ state: 'open' }, { body: closed({ state: { const: 'closed' } }, ['state']) });
    expect(await saved()).toEqual({ state: 'closed' });
  });
});

describeInBrowser('a form that is edited as JSON', () => {
  it.each([
    ['PATCH', { name: 'Second' }],
    ['PUT', { name: 'Second' }],
  ])('invents nothing for what a %s leaves out', async (method, sent) => {
    const { form, saved } = await editing({ ...order, note: 'Stays' }, { body, method });
    await button(form, 'Edit as JSON').click();
    await form.field('Body').fill('{"name":"Second"}');
    await button(form, 'Edit as form').click();
    expect(await form.field('Note').first().inputValue()).toBe(method === 'PATCH' ? 'Stays' : '');
    expect(await saved()).toEqual(sent);
  });

  it('leaves alone what a PATCH omits of a nested object', async () => {
    const { form, saved } = await editing(order, { body });
    await button(form, 'Edit as JSON').click();
    await form.field('Body').fill('{"address":{"city":"Cobh"}}');
    expect(await saved()).toEqual({ address: { street: 'Quay', city: 'Cobh', floor: 2 } });
  });

  it('keeps text with a typo, through leaving, sending and closing', async () => {
    const { form, page, thing } = await editing(order, { body });
    await button(form, 'Edit as JSON').click();
    await form.field('Body').fill('{"name":"Second",}');
    await button(form, 'Edit as form').click();
    await form.getByText('The body is not JSON').waitFor();
    await form.send();
    await button(form, 'Cancel').click();
    expect(await (await open(page, 'Edit')).field('Body').inputValue()).toBe('{"name":"Second",}');
    expect(thing.writes()).toEqual([]);
  });

  it('draws a member that only the JSON has', async () => {
    const { form, saved } = await editing({}, { body: { properties: { name: text } }, method: 'POST' });
    await button(form, 'Edit as JSON').click();
    await form.field('Body').fill('{"extra":"yes"}');
    await button(form, 'Edit as form').click();
    expect(await form.field('Extra').inputValue()).toBe('yes');
    expect(await saved()).toEqual({ extra: 'yes' });
  });
});

describeInBrowsers('a date that is edited in New York', () => {
  const due = (value?: string) =>
    editing(
      { due: value },
      { body: closed({ due: text }), ui: { due: { widget: 'date-time' } } },
      { timezoneId: 'America/New_York' },
    );

  it.each([
    ['2027-07-01', '2027-07-01', '', '2027-07-05'],
    [undefined, '', '', '2027-07-05'],
    ['2027-07-01T00:00:00.000Z', '2027-07-01', '', '2027-07-05'],
    ['2027-07-01T02:30:00Z', '2027-06-30', '22:30', '2027-07-06T02:30:00.000Z'],
    ['2027-07-01T02:30', '2027-07-01', '02:30', '2027-07-05T02:30'],
  ])('shows %s as %s %s, and sends 5 July as %s', async (stored, day, time, sent) => {
    const { form, page, saved } = await due(stored);
    const shown = [form.field('Due'), form.field('Time of due, if any')].map((field) => field.inputValue());
    expect(await Promise.all(shown)).toEqual([day, time]);
    expect(await accessibilityFaults(page)).toEqual([]);
    await form.field('Due').fill('2027-07-05');
    expect(await saved()).toEqual({ due: sent });
  });

  it('is the same moment after a change of day is taken back', async () => {
    const { form } = await due('2027-11-07T06:30:15.250Z');
    await form.field('Due').fill('2027-11-08');
    await form.field('Due').fill('2027-11-07');
    await form.send();
    await form.getByText('nothing has been changed').waitFor();
  });

  it('is not taken for emptied while it is half typed', async () => {
    const { form } = await due('2027-07-01');
    await form.field('Due').press('Backspace');
    await button(form, 'Edit as JSON').click();
    expect(await errorsAt(form.field('Due'))).toEqual(['Due is incomplete']);
    await button(form, 'Reset').click();
    expect(await form.field('Due').inputValue()).toBe('2027-07-01');
  });

  it('is text where a picker could not hold it', async () => {
    expect(await (await due('2027-W05')).form.field('Due').inputValue()).toBe('2027-W05');
  });

  it('refuses the hour that the clocks skip', async () => {
    const { form } = await due('2027-03-14');
    await form.field('Time of due, if any').fill('02:30');
    await form.send();
    expect(await errorsAt(form.field('Due'))).toEqual(['Due is not a time that exists in your time zone']);
  });
});
