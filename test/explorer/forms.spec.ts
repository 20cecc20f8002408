import { createClient } from 'nestjs-halyard/client';
import {
  actionsOn,
  button,
  describeInBrowser,
  errorsAt,
  heading,
  link,
  open,
  signIn,
  visit,
} from '../support/browser.js';
import { withExplorer } from '../support/plain-explorer.js';
import { LIBRARIAN, library, PIXEL } from '../support/plain-library.js';
import { problem, serve } from '../support/plain-server.js';

async function opened(handler, path) {
  const { origin, received } = await serve(withExplorer(handler));
  const page = await visit(origin + path);
  const writes = () => received.filter(({ method }) => method !== 'GET');
  return { origin, page, writes, lastBody: () => JSON.parse(String(writes().at(-1).body)) };
}

async function asLibrarian(path) {
  const session = await opened(library(), path);
  await signIn(session.page, LIBRARIAN);
  return { ...session, colleague: createClient(session.origin, { headers: { authorization: LIBRARIAN } }) };
}

/** The form of a server's only action. */
async function formFor(action, reply: any = { status: 204 }) {
  const root = { body: { _links: { act: { href: '/act', method: 'POST', ...action } } } };
  const session = await opened(
    ({ method, url }) => (method !== 'GET' ? reply : url.pathname === '/' ? root : undefined),
    '/',
  );
  return { ...session, form: await open(session.page, 'Act') };
}

describeInBrowser("the explorer's forms, on a server that has no Halyard in it", () => {
  it('start from the resource, offer every page of choices, and send what was emptied', async () => {
    const { page, lastBody, writes } = await asLibrarian('/books/1');
    const form = await open(page, 'Update');
    await form.field('Author').selectOption('Yuki Arden');
    await form.field('Published').clear();
    await button(form, 'Move tag 2 up').click();
    await button(form, 'Add tag').click();
    await form.field('Tag 3').fill('new');
    await form.field('Blurb').fill('Two\nlines');
    await form.send();

    await page.getByText('Update: 200 OK').waitFor();
    expect(writes()[0].headers['if-match']).toBe('"1"');
    expect(lastBody()).toEqual({
      title: 'Salt Roads',
      authorId: 3,
      genre: 'novel',
      published: null,
      inPrint: true,
      tags: ['classic', 'sea', 'new'],
      blurb: 'Two\nlines',
    });
    await link(page, 'Yuki Arden').first().waitFor();
  });

  it("show their own errors and the server's at the field, and go to what was created", async () => {
    const { page, writes, origin } = await asLibrarian('/books');
    const form = await open(page, 'Create');
    await page.keyboard.press('Enter');
    expect(await errorsAt(form.field('Book title'))).toEqual(['Book title is required']);
    expect(writes()).toEqual([]);

    await page.keyboard.type('Untitled');
    expect(await form.locator('.error').count()).toBe(0);
    await page.keyboard.press('Enter');
    expect(await errorsAt(form.field('Book title'))).toEqual(['Book title is taken']);

    await page.keyboard.press('End');
    await page.keyboard.type(' II');
    await page.keyboard.press('Enter');
    await heading(page, 'Untitled II');
    expect(page.url()).toBe(`${origin}/books/13`);
  });

  it('draw a payload, moments, optional objects and variants, and then the new actions', async () => {
    const { page, lastBody } = await asLibrarian('/books/1');
    const form = await open(page, 'Lend');
    await form.field('Until').fill('2030-07-01T12:00');
    await button(form, 'Add address').click();
    await form.field('Street').fill('1 Quay');
    await form.field('Kind of deposit').selectOption('Card');
    await form.field('Number').fill('1234');
    await form.field('Kind of deposit').selectOption('Cash');
    await form.field('Amount').pressSequentially('1.50');
    await form.send();
    expect(await errorsAt(form.field('City'))).toEqual(['City is required']);
    expect(await errorsAt(form.field('Amount'))).toEqual(['Amount must not be less than 5']);

    await button(form, 'Remove address').click();
    await form.field('Amount').fill('7.5');
    await form.send();
    await form.closed();
    expect(lastBody()).toEqual({
      email: 'desk@example.com',
      until: '2030-07-01T11:00:00.000Z',
      deposit: { kind: 'cash', amount: 7.5 },
    });
    expect(await actionsOn(page)).toEqual(['Update', 'Remove', 'Take back', 'Upload cover']);
  });

  it("keep what was typed on a 412, without undoing the other's change", async () => {
    const { page, colleague, lastBody } = await asLibrarian('/books/1');
    const form = await open(page, 'Update');
    await form.field('Book title').fill('Mine');
    await (await colleague.get('/books/1')).submit('update', { title: 'Salt Roads', genre: 'travel' });
    await form.send();

    await form.getByText('Genre is now travel').waitFor();
    expect(await form.field('Book title').inputValue()).toBe('Mine');
    await form.send();
    await heading(page, 'Mine');
    expect(lastBody()).toMatchObject({ title: 'Mine', genre: 'travel' });
  });

  it('say so when the action has gone in the meantime', async () => {
    const { page, colleague } = await asLibrarian('/books/1');
    const form = await open(page, 'Lend');
    await (await colleague.get('/books/1')).submit('lend', { email: 'a@b.example' });
    await form.send();
    await form.getByText('The action is no longer offered.').waitFor();
    expect(await button(form, 'Lend').isDisabled()).toBe(true);
  });

  it('keep what was typed through Escape and a 401, and recur as deep as is wanted', async () => {
    const { page, lastBody } = await opened(library(), '/');
    let form = await open(page, 'Add shelf');
    for (const name of ['A', 'B', 'C']) {
      if (name !== 'A') await button(form, 'Add shelf').first().click();
      await form.field('Name').last().fill(name);
    }
    await page.keyboard.press('Escape');
    await form.closed();
    form = await open(page, 'Add shelf');
    await form.send();
    await page.getByRole('dialog', { name: 'Authorization' }).waitFor();
    await signIn(page, LIBRARIAN);
    await form.send();
    await page.getByText('Add shelf: 204 No Content').waitFor();
    expect(lastBody()).toEqual({ name: 'A', shelves: [{ name: 'B', shelves: [{ name: 'C' }] }] });
  });

  it('upload a file, and copy the request as curl', async () => {
    const { page, writes, origin } = await asLibrarian('/books/1');
    const form = await open(page, 'Upload cover');
    await form.send();
    expect(await errorsAt(form.field('Image'))).toEqual(['Image is required']);
    await form.field('Image').setInputFiles({ name: 'cover.png', mimeType: 'image/png', buffer: PIXEL });
    await button(form, 'Copy as curl').click();
    await form.getByText('Copied').waitFor();
    expect(await page.evaluate('navigator.clipboard.readText()')).toMatch(
      new RegExp(
        `^curl -X PUT '${origin}/books/1/cover'[^]*'authorization: ${LIBRARIAN}'[^]*--form 'image=@"./cover.png"`,
      ),
    );
    await form.send();
    await form.closed();
    expect(writes()[0].body.includes(PIXEL)).toBe(true);
  });

  it('confirm a DELETE, which a stray Enter does not', async () => {
    const { page, writes } = await asLibrarian('/books/1');
    const form = await open(page, 'Remove');
    await page.keyboard.press('Enter');
    await form.closed();
    expect(writes()).toEqual([]);

    await (await open(page, 'Remove')).send();
    await page.getByText('Remove: 204 No Content').waitFor();
    await page.getByText('1–5 of 11 items').waitFor();
  });

  it("show a result that is no resource, and offer a sign-in's token", async () => {
    const { page } = await opened(library(), '/');
    await (await open(page, 'Sign in')).send();
    await button(page, 'Use this token').click();
    await link(page, 'Members').click();
    await page.getByText('Nothing here yet.').waitFor();
  });

  it('draw widgets, fall back from those they do not know, and take JSON for what has no fields', async () => {
    const text = { type: 'string' };
    const days = { type: 'array', items: { enum: ['mon', 'tue'] } };
    const properties = {
      secret: text,
      day: text,
      odd: text,
      pin: {},
      count: {},
      owner: { type: 'integer' },
      days,
      extra: { type: 'object' },
      agreed: { type: 'boolean' },
    };
    const ui = {
      secret: { widget: 'password' },
      day: { widget: 'date' },
      odd: { widget: 'hologram' },
      owner: { widget: 'select', options: { href: '/gone', value: 'id' } },
    };
    const query = { properties: { dry: { type: 'boolean' } } };
    const { form, lastBody, writes } = await formFor({
      href: '/act{?dry}',
      templated: true,
      query,
      body: { properties, required: ['agreed'] },
      ui,
    });
    const types = ['Secret', 'Day', 'Odd', 'Agreed'].map((label) => form.field(label).getAttribute('type'));
    expect(await Promise.all(types)).toEqual(['password', 'date', 'text', 'checkbox']);

    await form.getByText('The choices could not be loaded (404 Not Found).').waitFor();
    await form.field('Owner').fill('4');
    await form.field('Dry').selectOption('Yes');
    await form.field('Pin').fill('1234');
    await form.field('Count').fill('5');
    await form.field('Type of count').selectOption('JSON');
    await form.field('tue').check();
    await form.field('Extra').fill('{"a":');
    await form.send();
    await form.field('Extra').fill('{"a":1}');
    await button(form, 'Edit as JSON').click();
    const json = JSON.parse(await form.field('Body').inputValue());
    await form.field('Body').fill(JSON.stringify({ ...json, unlisted: true }));
    await form.send();
    await form.closed();
    expect(writes().map(({ url }) => url.search)).toEqual(['?dry=true']);
    expect(lastBody()).toEqual({
      pin: '1234',
      count: 5,
      owner: 4,
      days: ['tue'],
      extra: { a: 1 },
      agreed: false,
      unlisted: true,
    });
  });

  it('list an error that belongs to no field, and send once however often Enter is pressed', async () => {
    let answer;
    const errors = [{ pointer: '#/hidden', rule: 'x', detail: 'no field has this' }];
    const reply = new Promise((resolve) => (answer = () => resolve(problem(422, 'Refused', { errors }))));
    const { form, page, writes } = await formFor(
      { body: { type: 'array', items: { type: 'integer' }, minItems: 1 } },
      reply,
    );
    await form.field('Item 1').fill('1');
    await Promise.all([page.waitForRequest('**/act'), page.keyboard.press('Enter')]);
    await page.keyboard.press('Enter');
    answer();
    await form.getByRole('alert').getByText('no field has this').waitFor();
    expect(writes().map(({ body }) => String(body))).toEqual(['[1]']);
  });
});
