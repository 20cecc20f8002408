import helmet from 'helmet';
import { DataSource } from 'typeorm';
import { Product } from '../../src/products/product.entity.js';
import {
  accessibilityFaults,
  actionsOn,
  button,
  describeInBrowsers,
  errorsAt,
  heading,
  link,
  open,
  signIn,
  visit,
} from '../support/browser.js';
import { PIXEL } from '../support/plain-library.js';
import { openShop, type Shop } from '../support/shop.js';
import { platforms } from '../support/start.js';

const SLOW = 90_000;
const inMenu = (page, name) => link(page.getByRole('navigation', { name: 'API' }), name);
const shown = (page, label) => page.locator(`dt:text-is("${label}") + dd`).first().textContent();

describeInBrowsers.each(platforms)('a customer in the explorer, with a prefix and helmet, on %s', (platform) => {
  it(
    'signs in, places an order with two lines, mends a field, pays, and sees the actions change',
    async () => {
      const prepare = (app) => app.setGlobalPrefix('shop/api').use(helmet());
      const { origin, tokens } = await openShop(platform, { prepare });
      const page = await visit(`${origin}/shop/api/orders`);
      await page.getByRole('dialog', { name: 'Authorization' }).waitFor();
      await signIn(page, tokens.customer);
      await heading(page, 'Orders');
      expect(await accessibilityFaults(page)).toEqual([]);

      const form = await open(page, 'Place an order');
      expect(await form.field('Delivery address').inputValue()).toMatch(/^12 Quay Street\n/);
      await button(form, 'Add line').click();
      const [products, quantities] = [form.field('Product'), form.field('Quantity')];
      await products.first().selectOption('Earl Grey');
      // It is on the second page of products.
      await products.last().selectOption('Travel flask');
      await quantities.last().fill('0');
      await form.send();
      expect(await errorsAt(quantities.last())).toEqual(['Quantity must not be less than 1']);
      expect(await accessibilityFaults(page)).toEqual([]);

      await quantities.last().fill('2');
      await form.send();
      await page.getByText('Place an order: 201 Created').waitFor();
      expect(page.url()).toMatch(/\/shop\/api\/orders\/\d+$/);
      expect(await shown(page, 'Total in cents')).toBe(String(650 + 2 * 2600));
      expect(await actionsOn(page)).toEqual(['Edit the delivery', 'Pay', 'Cancel the order']);

      await (await open(page, 'Pay')).send();
      await page.getByText('Pay: 200 OK').waitFor();
      expect(await actionsOn(page)).toEqual(['Edit the delivery']);
      expect(await accessibilityFaults(page)).toEqual([]);

      await page.reload();
      expect(await shown(page, 'Status')).toBe('paid');
      await page.goBack();
      await heading(page, 'Orders');
      await inMenu(page, 'Overview').click();
      await heading(page, 'Shop');
    },
    SLOW,
  );
});

describeInBrowsers('staff in the explorer', () => {
  let shop: Shop;
  // Playwright does not show a request's body in Firefox.
  let lastPatch: unknown;
  function keepPatch(request, response, next) {
    if (request.method === 'PATCH') response.on('finish', () => (lastPatch = request.body));
    next();
  }
  beforeAll(async () => void (shop = await openShop('express', { prepare: (app) => app.use(keepPatch) })));

  async function at(path) {
    const page = await visit(shop.origin + path);
    await signIn(page, shop.tokens.staff);
    return page;
  }

  it("see markup in a product's name as text", async () => {
    const name = '<img src=x onerror=alert(1)><b>Tea</b>';
    const page = await at('/products');
    const form = await open(page, 'Add a product');
    await form.field('Name').fill(name);
    await form.field('Category').selectOption('tea');
    await form.field('Price in cents').fill('100');
    await form.send();
    await heading(page, name);
    expect(await page.locator('img, b').count()).toBe(0);
    await inMenu(page, 'Products').click();
    await link(page, name).waitFor();
    expect(await page.locator('img, b').count()).toBe(0);
  });

  it('get the explorer at a mistyped URL, and go on from there', async () => {
    const page = await at('/prodcuts');
    await page.getByRole('main').getByText('Cannot GET /prodcuts').first().waitFor();
    expect((await page.reload()).status()).toBe(404);
    await inMenu(page, 'Products').click();
    await heading(page, 'Products');
    expect(page.url()).toBe(`${shop.origin}/products`);
  });

  it('upload an image, see it, and remove it', async () => {
    const page = await at('/products/1');
    const form = await open(page, 'Upload an image');
    await form.field('Image').setInputFiles({ name: 'blend.png', mimeType: 'image/png', buffer: PIXEL });
    await form.send();
    await page.getByRole('link', { name: /^Image/ }).click();
    await page.waitForFunction(() => document.querySelector('img')?.naturalWidth === 1);

    await page.goBack();
    await (await open(page, 'Remove the image')).send();
    await page.getByText('Remove the image: 204 No Content').waitFor();
    expect(page.url()).toBe(`${shop.origin}/products/1`);
    expect(await actionsOn(page)).not.toContain('Remove the image');
  });

  it('lose nothing on a 412, and patch only what they changed', async () => {
    const page = await at('/products/2');
    const form = await open(page, 'Edit');
    await form.field('Name').fill('Sidamo');
    await form.field('Description').clear();
    await shop.call('PATCH', '/products/2', { priceCents: 1450 }, shop.staff);
    await form.send();
    await form.getByText('Price in cents is now 1450').waitFor();

    await form.send();
    await heading(page, 'Sidamo');
    expect(lastPatch).toEqual({ name: 'Sidamo', description: null });
    expect(await shown(page, 'Price in cents')).toBe('1450');
  });

  it('ship by a form-encoded action, and read the order in another format', async () => {
    const page = await at('/orders?status=paid');
    await page.getByRole('cell', { name: 'paid' }).first().click();
    const form = await open(page, 'Ship');
    await form.field('Tracking number').fill('RR123456785GB');
    await form.send();
    await page.getByText('Ship: 200 OK').waitFor();

    await page.getByRole('tab', { name: 'Raw' }).click();
    for (const [format, member] of [
      ['ld+json', '@context'],
      ['prs.hal-forms+json', '_templates'],
      ['vnd.api+json', 'attributes'],
    ]) {
      await page.getByLabel('Format').selectOption(`application/${format}`);
      await page.getByRole('tabpanel').getByText(`"${member}"`).first().waitFor();
    }
  });

  it(
    'work in a page of 1,000 products',
    async () => {
      const product = { category: 'tea', priceCents: 1, onSale: true, revision: 1, updatedAt: new Date() } as const;
      const products = Array.from({ length: 1000 }, (_, index) => ({ ...product, name: `Sample ${1000 + index}` }));
      await shop.app
        .get(DataSource)
        .getRepository(Product)
        .createQueryBuilder()
        .insert()
        .values(products)
        .updateEntity(false)
        .execute();

      const page = await visit(`${shop.origin}/products?q=Sample&size=1000`);
      await page.getByText('Sample 1999').waitFor();
      expect(await page.locator('tbody tr').count()).toBe(1000);
      await page.getByLabel('Name contains').fill('Sample 150');
      await page.keyboard.press('Enter');
      await page.getByText('10 items').waitFor();
    },
    SLOW,
  );
});
