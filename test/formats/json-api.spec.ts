import { openLibrary, STAFF } from '../support/library.js';
import { accepts, resolve } from '../support/schemas.js';
import { platforms, type Api } from '../support/start.js';

const TYPE = 'application/vnd.api+json';

function namesIn(value: any): string[] {
  if (typeof value !== 'object' || value === null) return [];
  return [...(Array.isArray(value) ? [] : Object.keys(value)), ...Object.values(value).flatMap(namesIn)];
}

describe.each(platforms)('JSON:API on %s', (platform) => {
  let api: Api;
  beforeEach(async () => (api = await openLibrary(platform)));
  const get = (url: string, accept = TYPE) => api.get(url, { accept, ...STAFF });
  const send = (method: string, url: string, data: unknown, type = TYPE) =>
    api.call(method, url, { data }, { accept: TYPE, 'content-type': type, ...STAFF });
  const author = (id: string, type = 'author') => ({ author: { data: { type, id } } });

  it('spells a resource with its relationships and what it includes', async () => {
    const { data, included, links } = (await get('/books/1')).json;
    const described = (name: string) => `${api.origin}/schemas/1.0.0/${name}-json-api.json`;
    expect(links).toEqual({ self: '/books/1', describedby: described('book') });
    expect(Object.keys(data.attributes)).toEqual(['name', 'copies', 'added', 'shelf', 'revision']);
    expect(data.relationships).toEqual({
      author: {
        data: { type: 'author', id: '1' },
        links: { related: { href: '/authors/1', describedby: described('author') } },
      },
      editors: { data: [{ type: 'author', id: '2' }] },
      translator: {
        data: { type: 'author', id: '2' },
        links: { related: { href: '/authors/2', describedby: described('author') } },
      },
    });
    expect(included).toMatchObject([{ type: 'author', id: '2', attributes: { name: 'Author 2' } }]);
    expect(data.meta.actions.lend).toMatchObject({
      href: '/books/1/lend',
      method: 'POST',
      body: { properties: { copies: { maximum: 2 } } },
    });
  });

  it('has a schema that checks the attributes', async () => {
    const { json } = await get('/books/1');
    json.data.attributes.copies = 'two';
    expect(accepts(await resolve(api, json.links.describedby), json)).toBe(false);
  });

  it('pages with no null link, and includes each resource once', async () => {
    const { links, meta } = (await get('/books?size=2')).json;
    expect(Object.keys(links)).toEqual(['self', 'first', 'next', 'last', 'describedby']);
    expect(meta).toMatchObject({ page: 1, size: 2, total: 3, actions: { create: { method: 'POST' } } });
    expect((await get('/books')).json.included.map(({ id }: any) => id)).toEqual(['2', '3']);
    expect((await get('/books?page=9')).json.data).toEqual([]);
  });

  it.each(['/', '/books', '/books/1'])('uses only legal member names in %s', async (url) => {
    expect(namesIn((await get(url)).json).filter((name) => !/^[a-z\d]([\w-]*[a-z\d])?$/i.test(name))).toEqual([]);
  });

  it('creates from attributes, relationships and a property named type', async () => {
    const created = await send('POST', '/books', {
      type: 'book',
      attributes: { name: 'Odes' },
      meta: { type: 'poetry' },
      relationships: author('2'),
    });
    expect([created.status, created.headers.location]).toEqual([201, '/books/4']);
    expect((await api.get('/books/4')).json).toMatchObject({ name: 'Odes', type: 'poetry', authorId: 2 });
  });

  it('takes back what it sent', async () => {
    const { data } = (await get('/books/1')).json;
    data.attributes.name = 'Renamed';
    expect((await send('PATCH', '/books/1', data)).json.data.attributes.name).toBe('Renamed');
    expect((await send('PATCH', '/books/1', data)).status).toBe(409);
  });

  it('points at the attribute or the relationship that is wrong', async () => {
    const { status, headers, json } = await send('POST', '/books', { type: 'book', attributes: { name: ' ' } });
    expect([status, headers['content-type']]).toEqual([400, TYPE]);
    expect(json.errors).toMatchObject([
      { status: '400', code: 'matches', source: { pointer: '/data/attributes/name' } },
      { code: 'required', source: { pointer: '/data' } },
    ]);
  });

  it.each([
    ['POST', '/books', null, 400],
    ['POST', '/books', { attributes: {} }, 400],
    ['POST', '/books', { type: 'book', attributes: [] }, 400],
    ['POST', '/books', { type: 'book', attributes: { name: 'x' }, relationships: author('1', 'book') }, 400],
    [
      'POST',
      '/books',
      { type: 'book', attributes: { name: 'x' }, relationships: { ...author('1'), owner: { data: null } } },
      400,
    ],
    ['POST', '/books', { type: 'author', attributes: { name: 'x' } }, 409],
    ['POST', '/books', { type: 'book', id: '9', attributes: { name: 'x' }, relationships: author('1') }, 403],
    ['PATCH', '/books/1', { type: 'book', id: '2', attributes: { name: 'x' } }, 409],
    ['POST', '/books/1/lend', { type: 'loan', attributes: { copies: 3 } }, 400],
    ['POST', '/books/1/lend', { type: 'loan', attributes: { copies: 2 } }, 200],
  ])('answers %s %s %j with %i', async (method, url, data, status) => {
    expect((await send(method, url, data)).status).toBe(status);
  });

  it.each([
    'include=author',
    'fields[book]=name',
    'fields%5Bbook%5D=name',
    'sort=name',
    'page[number]=2',
    'filter[name]=x',
  ])('refuses ?%s', async (query) => {
    const { status, json } = await get(`/books?${query}`);
    expect([status, json.errors[0].source.parameter]).toEqual([400, decodeURIComponent(query.split('=')[0])]);
  });

  it('keeps the rules on media type parameters', async () => {
    const patch = async (type: string) => (await send('PATCH', '/books/1', { type: 'book', id: '1' }, type)).status;
    expect(await patch(`${TYPE}; profile="https://example.com/p"`)).toBe(200);
    expect(await patch(`${TYPE}; charset=utf-8`)).toBe(415);
    expect(await patch(`${TYPE}; ext="https://jsonapi.org/ext/atomic"`)).toBe(415);
    expect((await get('/books/1', `${TYPE}; charset=utf-8`)).status).toBe(406);
    expect((await get('/books/1', `${TYPE}; ext="https://jsonapi.org/ext/atomic"`)).status).toBe(406);
    expect((await get('/books/1', `${TYPE}; charset=utf-8, ${TYPE}; q=0.5`)).status).toBe(200);
  });

  it('gives its own error objects, also before any handler', async () => {
    expect((await get('/books/9')).json.errors).toMatchObject([{ status: '404', title: 'Not Found' }]);
    expect((await send('PUT', '/books/1', {})).json.errors).toMatchObject([{ status: '405' }]);
  });

  it('is named in OPTIONS', async () => {
    const { get: read } = (await api.call('OPTIONS', '/books/1', undefined, STAFF)).json;
    expect(read.responses[200].content[TYPE].schema).toBe(`${api.origin}/schemas/1.0.0/book-json-api.json`);
    const schema = await resolve(api, `${api.origin}/schemas/1.0.0/new-book-json-api.json`);
    const bodyWith = (name: unknown) => ({ data: { type: 'book', attributes: { name }, relationships: author('1') } });
    expect([accepts(schema, bodyWith('Odes')), accepts(schema, bodyWith(1))]).toEqual([true, false]);
  });
});
