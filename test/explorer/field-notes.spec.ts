import { describeInBrowser, errorsAt, open, signIn, visit } from '../support/browser.js';
import { withExplorer } from '../support/plain-explorer.js';
import { problem, routes, serve } from '../support/plain-server.js';
import { openShop, type Shop } from '../support/shop.js';

describeInBrowser("the shop's forms", () => {
  let shop: Shop;
  beforeAll(async () => void (shop = await openShop('express')));

  async function formAt(path, action) {
    const page = await visit(shop.origin + path);
    await signIn(page, shop.tokens.staff);
    return open(page, action);
  }

  it("give a pattern's own message", async () => {
    const form = await formAt('/orders/16', 'Ship');
    await form.field('Tracking number').fill('rr 1');
    await form.send();
    expect(await errorsAt(form.field('Tracking number'))).toEqual([
      'Tracking number must be 6 to 40 capital letters and digits',
    ]);
    expect(await form.innerText()).not.toContain('does not match');
  });

  it("state an upload's limit, and do not send a larger file", async () => {
    const form = await formAt('/products/1', 'Upload an image');
    await form.getByText('At most 1 MB.').waitFor();
    const methods = [];
    form.page().on('request', (request) => methods.push(request.method()));
    await form
      .field('Image')
      .setInputFiles({ name: 'big.png', mimeType: 'image/png', buffer: Buffer.alloc(2 ** 20 + 1) });
    await form.send();
    expect(await errorsAt(form.field('Image'))).toEqual(['big.png is larger than 1 MB']);
    expect(methods).not.toContain('PUT');
  });
});

describeInBrowser("another server's forms", () => {
  const rule = (pattern, message) => ({ pattern, description: `If it does not match the pattern: ${message}` });
  const properties = {
    code: { type: 'string', allOf: [rule('\\d', 'code needs a digit'), rule('[A-Z]', 'code needs a capital')] },
    ownerId: { type: 'integer', enum: [2, 9] },
    judgeId: { type: 'integer', enum: [3, 4] },
  };
  const among = (href) => ({ widget: 'select', options: { href, value: 'id' } });
  const ui = { ownerId: among('/people'), judgeId: among('/judges') };
  async function openForm() {
    const table = {
      '/': { body: { _links: { assign: { href: '/', method: 'POST', body: { type: 'object', properties }, ui } } } },
      '/people': {
        body: { _embedded: { item: ['Ada', 'Ben', 'Cy'].map((name, index) => ({ id: index + 1, name })) } },
      },
      '/judges': problem(401, 'Unauthorized'),
    };
    return open(await visit((await serve(withExplorer(routes(table)))).origin), 'Assign');
  }

  it('give the message of the very pattern that is broken', async () => {
    const form = await openForm();
    await form.field('Code').fill('a1');
    await form.send();
    expect(await errorsAt(form.field('Code'))).toEqual(['Code needs a capital']);
  });

  it('name the keys of a narrowed choice where they can, and offer no others', async () => {
    const form = await openForm();
    await form.field('Owner ID').selectOption('Ben');
    expect(await form.field('Owner ID').locator('option').allTextContents()).toEqual(['', 'Ben', '9']);
    expect(await form.field('Judge ID').locator('option').allTextContents()).toEqual(['', '3', '4']);
  });
});
