import { FORM_TEXTS } from '../../libs/explorer/form-texts.js';
import { translate } from '../../src/languages/translate.js';
import { button, describeInBrowser, errorsAt, signIn, visit } from '../support/browser.js';
import { openShop } from '../support/shop.js';
import { platforms } from '../support/start.js';

const de = { 'accept-language': 'de-CH, de;q=0.9' };

describe.each(platforms)('the shop in German, on %s', (platform) => {
  it('names its actions, and says what is wrong with a body', async () => {
    const shop = await openShop(platform);
    const headers = { ...shop.staff, ...de };
    expect((await shop.get('/products', headers)).json._links.create.title).toBe('Produkt anlegen');
    const product = await shop.call('POST', '/products', { name: '', category: 'tea' }, headers);
    const customer = await shop.call('POST', '/customers', { name: '', email: 'no' }, headers);
    const details = ({ json }) => json.errors.map(({ detail }) => detail).sort();
    expect(details(product)).toEqual(['Diese Angabe fehlt.', 'Mindestens 1 Zeichen.']);
    expect(details(customer)).toEqual(expect.arrayContaining(['Das Format stimmt nicht.', 'Mindestens 1 Zeichen.']));
  });
});

it("has all of the explorer's texts in its catalogue", () => {
  expect(FORM_TEXTS.filter((text) => !translate(text, { language: 'de' }))).toEqual([]);
});

describeInBrowser('the shop in a German browser', () => {
  it('has German forms, also where they refuse by themselves', async () => {
    const shop = await openShop('express');
    const page = await visit(`${shop.origin}/orders`, { locale: 'de-DE' });
    await signIn(page, shop.tokens.customer);
    await button(page, 'Bestellen').click();
    const form = page.getByRole('dialog', { name: 'Bestellen' });
    await form.getByLabel('Menge').fill('0');
    await button(form, 'Bestellen').click();
    expect(await errorsAt(form.getByLabel('Menge'))).toEqual(['Mindestens 1.']);
    expect(await errorsAt(form.getByLabel('Produkt'))).toEqual(['Diese Angabe fehlt.']);
    await form.getByText('Nicht gesendet').waitFor();
    await button(form, 'Abbrechen').click();
  });
});
