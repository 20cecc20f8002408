import { relsOf } from '../support/schemas.js';
import { describeShop } from '../support/shop-setups.js';
import { fileOf, itemsOf, PNG, visit, type Visitor } from '../support/shop-visitor.js';
import type { Shop } from '../support/shop.js';

const namesOf = (page) => itemsOf(page).map(({ name }) => name);

describeShop('the catalogue', (open) => {
  let shop: Shop, anyone: Visitor, staff: Visitor, products;
  beforeAll(async () => {
    shop = await open();
    [anyone, staff] = [visit(shop), visit(shop, shop.staff)];
    products = await staff.follow('products');
  });
  afterEach(() => expect(shop.logs.error).toEqual([]));

  const add = (name: string) => staff.submit(products, 'create', { name, category: 'tableware', priceCents: 100 });

  it('pages through every product once, in order, though prices tie', async () => {
    let page = await anyone.search(products, { sort: '-priceCents', size: 5 });
    const seen = itemsOf(page);
    while (page._links.next) seen.push(...itemsOf((page = await anyone.follow(page, 'next'))));

    expect(page).toMatchObject({ page: 8, total: 36 });
    expect(new Set(seen.map(({ id }) => id)).size).toBe(36);
    expect(seen).toEqual(seen.toSorted((a, b) => b.priceCents - a.priceCents));
  });

  it('filters by several parameters at once', async () => {
    const cheapTea = await anyone.search(products, { category: 'tea', maxPriceCents: 600, sort: 'priceCents' });
    expect(namesOf(cheapTea)).toEqual(['Peppermint', 'Rooibos', 'Assam breakfast']);
    expect(namesOf(await anyone.search(products, { q: 'KETTLE' }))).toEqual(['Gooseneck kettle', 'Stovetop kettle']);
  });

  it.each(['%', '_', '!', '\\', "'", ':pattern', '$1', '?'])('searches for %s as text', async (sign) => {
    await add(`Sign ${sign} cup`);
    expect(namesOf(await anyone.search(products, { q: sign }))).toEqual([`Sign ${sign} cup`]);
  });

  it.each([
    ['products', 'gooseneck kettle', 'Gooseneck kettle'],
    ['customers', 'de vries', 'Daan de Vries'],
  ])('trims the text of a search in %s, and takes blank text for no filter', async (rel, text, name) => {
    const all = await staff.follow(rel);
    expect(namesOf(await staff.search(all, { q: `  ${text}\t ` }))).toEqual([name]);
    expect((await staff.search(all, { q: '   ' })).total).toBe(all.total);
  });

  it('sums all matching orders, not only those on the page', async () => {
    const orders = await staff.follow('orders');
    const shipped = itemsOf(orders).filter(({ status }) => status === 'shipped');
    const totals = shipped.map(({ totalCents }) => totalCents).sort((a, b) => b - a);

    const page = await staff.search(orders, { status: 'shipped', sort: '-totalCents', size: 3 });

    expect(page).toMatchObject({ total: 4, sumCents: totals.reduce((a, b) => a + b) });
    expect(itemsOf(page).map(({ totalCents }) => totalCents)).toEqual(totals.slice(0, 3));
  });

  it('finds customers by name or email', async () => {
    const customers = await staff.follow('customers');
    expect(namesOf(await staff.search(customers, { q: 'vries' }))).toEqual(['Daan de Vries']);
    expect(namesOf(await staff.search(customers, { q: 'chloe@' }))).toEqual(['Chloé Martin']);
  });

  it("refuses a write from a list's copy that has gone stale", async () => {
    await add('Tea caddy');
    const listed = async () => itemsOf(await staff.search(products, { q: 'caddy' }))[0];
    const reprice = ({ _links }, priceCents: number) =>
      staff.attempt(_links.update, { priceCents }, { 'if-match': _links.self.etag });
    const copy = await listed();

    expect([(await reprice(copy, 200)).status, (await reprice(copy, 300)).status]).toEqual([200, 412]);

    const fresh = await listed();
    expect([fresh.priceCents, (await reprice(fresh, 300)).status]).toEqual([200, 200]);
  });

  it('links to an image only while there is one', async () => {
    const bare = await add('Saucer');
    expect(relsOf(bare)).toEqual(['self', 'set_price', 'update', 'upload_image']);

    const pictured = await staff.submit(bare, 'upload_image', { image: fileOf(PNG, 'image/jpeg') });

    expect(Object.keys(pictured).filter((name) => name.startsWith('image'))).toEqual([]);
    const { href } = (await anyone.follow(pictured, 'self'))._links.image;
    const image = await fetch(shop.origin + href);
    expect(image.headers.get('content-type')).toBe('image/png');
    expect(Buffer.from(await image.arrayBuffer())).toEqual(PNG);

    await staff.submit(pictured, 'remove_image');
    expect(relsOf(await staff.follow(pictured, 'self'))).toEqual(relsOf(bare));
    expect((await shop.get(href)).status).toBe(404);
  });

  it.each([
    ['no file', {}, 400],
    ['an empty file', { image: fileOf('') }, 400],
    ['SVG', { image: fileOf('<svg/>', 'image/svg+xml') }, 400],
    ['a page that says it is a PNG', { image: fileOf('<html></html>') }, 400],
    ['more than 1 MB', { image: fileOf(Buffer.concat([PNG], 2 ** 20 + 1)) }, 413],
  ])('refuses %s as an image', async (_, body, status) => {
    const [product] = itemsOf(products);
    expect((await staff.attempt(product._links.upload_image, body)).status).toBe(status);
    expect(await staff.follow(product, 'self')).toEqual(product);
  });

  it('still sets a price by the deprecated link, whose notice names the new way', async () => {
    const link = (await add('Spoon'))._links.set_price;
    const { json, headers } = await staff.attempt(link, { priceCents: 250 });
    expect([json.priceCents, headers.deprecation]).toEqual([250, '@1767225600']);
    expect((await shop.get(link.deprecation)).text).toContain('"update"');
  });
});
