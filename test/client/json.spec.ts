import { createClient, type Resource } from 'nestjs-halyard/client';
import { routes, serve } from '../support/plain-server.js';

const stored = (resource: Resource) => JSON.parse(JSON.stringify(resource));

const openNotes = () =>
  serve(
    routes({
      '/notes/1': {
        headers: { etag: '"7"', 'set-cookie': 'session=secret', 'x-token': 'secret' },
        body: { text: 'Tar', _links: { self: { href: '1' }, edit: { href: '1', method: 'PUT' } } },
      },
      'PUT /notes/1': { status: 204 },
      '/notes': ({ url }) => ({
        body: {
          _links: { self: { href: '/notes' }, ...(!url.searchParams.has('page') && { next: { href: '?page=2' } }) },
          _embedded: { item: [{ query: url.search, _links: { self: { href: '/notes/1', etag: '"7"' } } }] },
        },
      }),
      '/plain': { headers: { link: '</notes>; rel="up"' }, body: [1, 2] },
    }),
  );

describe('a resource as JSON', () => {
  it("keeps its tag for a conditional write, and takes the new client's credentials", async () => {
    const { origin, received } = await openNotes();
    const json = stored(await createClient(origin, { headers: { authorization: 'secret' } }).get('/notes/1'));
    expect(JSON.stringify(json)).not.toContain('secret');

    const note = createClient(origin, { headers: { authorization: 'other' } }).from(json);
    expect([note.url, note.data, received.length]).toEqual([`${origin}/notes/1`, { text: 'Tar' }, 1]);
    await note.submit('edit', { text: 'Paint' });
    expect(received[1].headers).toMatchObject({ 'if-match': '"7"', authorization: 'other' });
    expect(note.toJSON()).toStrictEqual(json);
  });

  it('goes on embedding from page to page', async () => {
    const client = createClient((await openNotes()).origin);
    const notes = client.from(stored(await client.get('/notes', { embed: ['author'] })));
    const queries: string[] = [];
    for await (const note of notes.items()) queries.push(note.data.query);
    expect(queries).toEqual(['?embed=author', '?page=2&embed=author']);
  });

  it('keeps the links of a Link header', async () => {
    const client = createClient((await openNotes()).origin);
    const plain = client.from(stored(await client.get('/plain')));
    expect([plain.data, plain.rels]).toEqual([[1, 2], ['up']]);
  });

  it('has no undefined member and shares nothing with an embedded resource', async () => {
    const client = createClient((await openNotes()).origin);
    const [note] = (await client.get('/notes')).embedded('item');
    const json = note.toJSON();
    expect(Object.keys(json)).toEqual(['url', 'document']);
    expect(json.document).not.toBe(note.document);
    expect([client.from(json).url, client.from(json).response]).toEqual([note.url, undefined]);
  });

  it.each([[undefined], [null], ['{}'], [{ _links: {} }]])('is not %j', (json: any) => {
    expect(() => createClient('http://localhost').from(json)).toThrow("needs what a resource's toJSON() gave");
  });
});
