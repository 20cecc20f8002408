import { Controller, Get } from '@nestjs/common';
import { IsInt } from 'class-validator';
import { Hal, Term } from 'nestjs-halyard';
import { expand } from '../support/json-ld.js';
import { openLibrary, STAFF } from '../support/library.js';
import { platforms, start, type Api } from '../support/start.js';

const accept = 'application/ld+json';
const CONTEXT_LINK = /<([^>]*)>; rel="http:\/\/www.w3.org\/ns\/json-ld#context"/g;

describe.each(platforms)('JSON-LD on %s', (platform) => {
  let api: Api;
  let own: string;
  beforeAll(async () => {
    api = await openLibrary(platform);
    own = `${api.origin}/contexts/vocabulary#`;
  });

  it("gives terms their meaning, and the rest the API's own", async () => {
    const book = await expand(api, (await api.get('/books/1', { accept })).json);
    expect(book).toMatchObject({
      '@id': `${api.origin}/books/1`,
      '@type': ['https://schema.org/Book'],
      'https://schema.org/name': [{ '@value': 'Book 1' }],
      [`${own}id`]: [{ '@value': 1 }],
      [`${own}added`]: [{ '@type': 'http://www.w3.org/2001/XMLSchema#dateTime' }],
      [`${own}shelf`]: [{ 'https://example.com/terms/room': [{ '@value': 'east' }] }],
    });
    expect(Object.keys(book).join()).not.toMatch(/links|\$schema|embedded/);
  });

  it('expands related keys to IRIs', async () => {
    const book = await expand(api, (await api.get('/books/1', { accept })).json);
    expect(book['https://schema.org/author']).toEqual([{ '@id': `${api.origin}/authors/1` }]);
    expect(book[`${own}editorIds`]).toEqual([{ '@list': [{ '@id': `${api.origin}/authors/2` }] }]);
  });

  it("does not lend a resource's terms to one inside it", async () => {
    const [translator] = (await expand(api, (await api.get('/books/1', { accept })).json))[`${own}translator`];
    expect(translator).toMatchObject({
      '@type': ['https://schema.org/Person'],
      [`${own}name`]: [{ '@value': 'Author 2' }],
    });
  });

  it('keeps a page in order', async () => {
    const page = await expand(api, (await api.get('/books?size=2', { accept })).json);
    expect(page[`${own}total`]).toEqual([{ '@value': 3 }]);
    expect(page[`${own}item`][0]['@list'].map((book: any) => book['@id'])).toEqual(
      [1, 2].map((id) => `${api.origin}/books/${id}`),
    );
  });

  it.each(['GET', 'HEAD'])('names the context of plain JSON once in Link, on %s, after the schemas', async (method) => {
    const { link } = (await api.call(method, '/books/1')).headers;
    expect([...link.matchAll(/<(.*?)>/g)].map(([, url]) => url)).toEqual([
      `${api.origin}/schemas/1.0.0/book.json`,
      'https://schemas.example/book.json',
      `${api.origin}/contexts/1.0.0/book.jsonld`,
    ]);
    expect((await api.call(method, '/books/1', undefined, { accept })).headers.link).not.toMatch(CONTEXT_LINK);
  });

  it('reads a HAL page by that context alone', async () => {
    const { json, headers } = await api.get('/books');
    const [[, expandContext]] = headers.link.matchAll(CONTEXT_LINK);
    const [first] = (await expand(api, json, { expandContext }))[`${own}item`][0]['@list'];
    expect(first['https://schema.org/name']).toEqual([{ '@value': 'Book 1' }]);
    expect(first[`${own}translator`][0][`${own}name`]).toEqual([{ '@value': 'Author 2' }]);
  });

  it('gives context beside schema in OPTIONS, for the response and the body', async () => {
    const { get, post } = (await api.call('OPTIONS', '/books', undefined, STAFF)).json;
    expect(get.responses[200].content['application/hal+json'].context).toBe(
      `${api.origin}/contexts/1.0.0/book-collection.jsonld`,
    );
    const { context } = post.requestBody.content['application/json'];
    expect(await expand(api, { '@context': context, name: 'New' })).toEqual({
      'https://schema.org/name': [{ '@value': 'New' }],
    });
  });

  it('serves contexts cacheably, and none when the format is off', async () => {
    const { type, headers } = await api.get('/contexts/1.0.0/book.jsonld');
    expect([type, headers['cache-control']]).toEqual([accept, 'private, max-age=300']);
    const off = await openLibrary(platform, { formats: [] });
    expect((await off.get('/contexts/1.0.0/book.jsonld')).status).toBe(404);
    expect((await off.get('/books/1')).headers.link).not.toMatch(CONTEXT_LINK);
  });

  it('does not start with a term that is no IRI', async () => {
    class Note {
      @IsInt() @Term('schema:identifier') id!: number;
    }
    @Hal(Note)
    @Controller('notes')
    class NotesController {
      @Get(':id') findOne() {}
    }
    await expect(start(platform, { controllers: [NotesController], hal: { formats: ['json-ld'] } })).rejects.toThrow(
      /Note\.id: @Term\("schema:identifier"\) is no absolute IRI/,
    );
  });
});
