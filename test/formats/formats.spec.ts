import { openLibrary, STAFF } from '../support/library.js';
import { errorsOf, resolve } from '../support/schemas.js';
import { surroundings, type Api } from '../support/start.js';

const halActions = (document: any) => Object.keys(document._links).filter((rel) => document._links[rel].method);

/** How to read the same things out of each format. */
const halReader = {
  items: (document: any) => document._embedded.item,
  resource: (document: any) => document,
  data: ({ id, name, type, copies, added, shelf, authorId, editorIds }: any) => ({
    id,
    name,
    type,
    copies,
    added,
    shelf,
    authorId,
    editorIds,
  }),
  actions: halActions,
  embeddedNames: (document: any) => [document._embedded?.translator?.name ?? []].flat(),
};
const readers: Record<string, typeof halReader> = {
  'application/hal+json': halReader,
  'application/json': halReader,
  'application/ld+json': halReader,
  'application/prs.hal-forms+json': { ...halReader, actions: (document) => Object.keys(document._templates ?? {}) },
  'application/vnd.api+json': {
    items: (document) => document.data,
    resource: (document) => document.data,
    data: ({ id, attributes: { revision: _revision, ...attributes }, relationships, meta }) => ({
      ...attributes,
      id: Number(id),
      type: meta.type,
      authorId: Number(relationships.author.data.id),
      editorIds: relationships.editors.data.map((editor: any) => Number(editor.id)),
    }),
    actions: (resource) => Object.keys(resource.meta.actions ?? {}),
    embeddedNames: (document) => (document.included ?? []).map((resource: any) => resource.attributes.name),
  },
};

describe.each(surroundings)('on %s', (platform) => {
  describe.each(Object.entries(readers))('%s', (accept, read) => {
    let api: Api;
    beforeAll(async () => (api = await openLibrary(platform)));
    const get = (url: string, headers = {}) => api.get(url, { accept, ...headers });

    it('holds the data, under exactly its media type', async () => {
      const { json, headers } = await get('/books/1');
      expect(headers['content-type']).toBe(accept);
      expect(read.data(read.resource(json))).toEqual({
        id: 1,
        name: 'Book 1',
        type: 'novel',
        copies: 2,
        added: '2020-01-01T00:00:00.000Z',
        shelf: { room: 'east' },
        authorId: 1,
        editorIds: [2],
      });
    });

    it('offers each caller the same actions', async () => {
      const actionsOf = async (headers = {}) => read.items((await get('/books', headers)).json).map(read.actions);
      expect(await actionsOf()).toEqual([['lend'], ['lend'], []]);
      expect(await actionsOf(STAFF)).toEqual([
        ['update', 'lend', 'remove'],
        ['update', 'lend', 'remove'],
        ['update', 'remove'],
      ]);
    });

    it('embeds only what the caller may have', async () => {
      expect(read.embeddedNames((await get('/books/2')).json)).toEqual([]);
      expect(read.embeddedNames((await get('/books/2', STAFF)).json)).toEqual(['Author 3']);
    });

    it.each(['/', '/books', '/books?page=9', '/books/1', '/authors/1'])(
      '%s passes its schema and holds nothing excluded',
      async (url) => {
        const { json, text, headers } = await get(url, STAFF);
        expect(text).not.toContain('SECRET');
        expect(errorsOf(await resolve(api, /<(.*?)>/.exec(headers.link)![1]), json)).toEqual([]);
      },
    );

    it('varies by Accept, and has a tag for its own bytes', async () => {
      const { headers } = await get('/books/1');
      expect(headers.vary).toMatch(/Accept/);
      expect((await get('/books/1', { 'if-none-match': headers.etag })).status).toBe(304);
      expect((await get('/books/1', { ...STAFF, 'if-none-match': headers.etag })).status).toBe(200);
      const other = accept === 'application/ld+json' ? 'application/hal+json' : 'application/ld+json';
      expect((await api.get('/books/1', { accept: other, 'if-none-match': headers.etag })).status).toBe(200);
    });

    it('gives a tag that passes If-Match until the resource changes', async () => {
      const fresh = await openLibrary(platform);
      const { etag } = (await fresh.get('/books/1', { accept })).headers;
      const lend = async () => (await fresh.call('POST', '/books/1/lend', { copies: 1 }, { 'if-match': etag })).status;
      expect([await lend(), await lend()]).toEqual([200, 412]);
    });
  });

  describe('negotiation', () => {
    let api: Api;
    beforeAll(async () => (api = await openLibrary(platform, { formats: ['json-ld', 'hal-forms'] })));

    it.each([
      ['*/*', 'application/hal+json'],
      ['image/png', 'application/hal+json'],
      ['application/vnd.api+json', 'application/hal+json'],
      ['application/hal+json;q=0.5, application/ld+json;q=0.9', 'application/ld+json'],
      ['application/ld+json;q=0, application/*', 'application/hal+json'],
      ['APPLICATION/LD+JSON; profile="a, b"', 'application/ld+json'],
      ['application/json; charset=utf-8', 'application/json'],
      ['text/html;q=0.1, application/prs.hal-forms+json', 'application/prs.hal-forms+json'],
      [';;,,=', 'application/hal+json'],
    ])('answers %s with %s', async (accept, type) => {
      expect((await api.get('/books/1', { accept })).type).toBe(type);
    });
  });
});
