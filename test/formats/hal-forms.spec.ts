import { openLibrary, STAFF } from '../support/library.js';
import { platforms, type Api } from '../support/start.js';

const accept = 'application/prs.hal-forms+json';

describe.each(platforms)('HAL-FORMS on %s', (platform) => {
  let api: Api;
  beforeAll(async () => (api = await openLibrary(platform)));

  it('is the HAL document with templates', async () => {
    const { _templates, ...rest } = (await api.get('/books/2', { accept })).json;
    expect(rest).toEqual((await api.get('/books/2')).json);
    expect(_templates).toEqual({
      lend: {
        title: 'Lend',
        method: 'POST',
        target: `${api.origin}/books/2/lend`,
        contentType: 'application/json',
        properties: [{ name: 'copies', required: true, type: 'number', value: 1, min: 1, max: 1, step: 1 }],
      },
    });
  });

  it('draws rules, defaults, widgets and choices', async () => {
    const [name, type, authorId, signed, blurb] = (await api.get('/books', { accept, ...STAFF })).json._templates.create
      .properties;
    expect(name).toMatchObject({ name: 'name', prompt: 'Title', required: true, type: 'text', maxLength: 40 });
    expect([' a ', '  '].map((text) => new RegExp(`^(?:${name.regex})$`).test(text))).toEqual([true, false]);
    expect(type.options).toMatchObject({
      inline: [{ value: 'novel' }, { value: 'poetry' }],
      selectedValues: ['novel'],
      maxItems: 1,
    });
    expect(authorId.options).toMatchObject({ link: { href: '/authors' }, valueField: 'id', minItems: 1 });
    expect(signed.type).toBeUndefined();
    expect(signed.options.inline.map((choice: any) => choice.value)).toEqual([true, false]);
    expect(blurb).toEqual({ name: 'blurb', type: 'textarea' });
  });

  it('gives the search as a GET template', async () => {
    const { search } = (await api.get('/books', { accept })).json._templates;
    expect(search).toMatchObject({
      method: 'GET',
      target: `${api.origin}/books`,
      properties: [{ name: 'page' }, { name: 'size', max: 1000 }],
    });
  });

  it('names JSON for a PATCH', async () => {
    expect((await api.get('/books/1', { accept, ...STAFF })).json._templates.update.contentType).toBe(
      'application/json',
    );
  });

  it('answers as HAL where there is no template', async () => {
    const { type, json } = await api.get('/books/3', { accept });
    expect([type, json._templates]).toEqual(['application/hal+json', undefined]);
  });
});
