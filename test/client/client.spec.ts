import { createClient, InvalidResponseError, ProblemError } from 'nestjs-halyard/client';
import { weather } from '../support/plain-json.js';
import { LIBRARIAN, library, PIXEL } from '../support/plain-library.js';
import { problem, routes, serve } from '../support/plain-server.js';

async function openLibrary() {
  const { origin, received } = await serve(library());
  const client = createClient(origin, { headers: { authorization: LIBRARIAN }, validateResponses: true });
  const root = await client.root();
  const writes = () => received.filter(({ method }) => method !== 'GET');
  return { origin, client, root, book: await root.follow('book', { id: 1 }), received, writes };
}

async function all(items) {
  const found = [];
  for await (const item of items) found.push(item.data);
  return found;
}

describe('the client, on a Level 3.1 server that has no Halyard in it', () => {
  it('browses from the root, asking for HAL first', async () => {
    const { root, book, origin, received } = await openLibrary();
    const poetry = await (await root.follow('books')).follow('search', { genre: 'poetry', 'title-has': 'Wave' });

    expect(poetry.embedded('item').map(({ data }) => data.title)).toEqual(['The Ninth Wave']);
    expect(root.data).toEqual({ title: 'Harbour Library', version: '2.1.0' });
    expect(book.embedded('author')[0].url).toBe(`${origin}/authors/1`);
    expect(book.embedded('reviews')).toEqual([]);
    expect(received[0].headers.accept).toMatch(/^application\/hal\+json, /);
  });

  it('lists the rels on offer when one is missing', async () => {
    const { book } = await openLibrary();
    expect([book.can('lend'), book.can('take_back'), book.can('constructor')]).toEqual([true, false, false]);
    await expect(book.submit('take_back')).rejects.toThrow(
      /no link "take_back". On offer: self, author, cover, update/,
    );
    await expect(book.follow('remove')).rejects.toThrow('use submit');
  });

  it('walks all pages, and fetches none before it is needed', async () => {
    const { root, received } = await openLibrary();
    const books = await root.follow('books');
    for await (const book of books.items()) if (book.data.id === 5) break;
    expect(received.filter(({ url }) => url.search)).toEqual([]);
    expect((await all(books.items())).map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  });

  it('sees the actions change with the state', async () => {
    const { book } = await openLibrary();
    const lent = await book.submit('lend', { email: 'josé@exämple.com', until: new Date() });
    expect([lent.can('lend'), lent.can('take_back')]).toEqual([false, true]);
    expect(await lent.submit('remove')).toBeUndefined();
  });

  it('refuses a bad body without sending it, in the shape in which the server refuses', async () => {
    const { book, writes } = await openLibrary();
    const own = await book.submit('update', { title: 'x', pages: 3 }).catch((error) => error);
    expect(writes()).toEqual([]);
    const theirs = await book.submit('update', { title: 'Untitled' }).catch((error) => error);

    expect([own, theirs]).toEqual([expect.any(ProblemError), expect.any(ProblemError)]);
    expect([own.status, theirs.status]).toEqual([400, 400]);
    expect(own.errors).toEqual([
      { pointer: '#/title', rule: 'minLength', args: [2], detail: 'title must have at least 2 characters' },
      { pointer: '#/pages', rule: 'additionalProperties', detail: 'pages is not allowed' },
    ]);
    expect(theirs.errors).toEqual([{ pointer: '#/title', rule: 'unique', detail: 'title is taken' }]);
  });

  it('checks alternatives, recursion and queries', async () => {
    const { root, book } = await openLibrary();
    const loan = { email: 'nobody', deposit: { kind: 'card', number: '12' } };
    expect(await book.validate('lend', loan)).toMatchObject([
      { pointer: '#/email', rule: 'format' },
      { pointer: '#/deposit/number', rule: 'pattern' },
    ]);
    expect(await root.validate('add_shelf', { name: 'A', shelves: [{ name: 'B', shelves: [{}] }] })).toMatchObject([
      { pointer: '#/shelves/0/shelves/0/name', rule: 'required' },
    ]);
    expect(await (await root.follow('books')).validate('search', { page: '2', size: 0 })).toEqual([
      { parameter: 'size', rule: 'minimum', args: [1], detail: 'size must not be less than 1' },
    ]);
  });

  it('lets a fetched document go back, but not with another id', async () => {
    const { book, root } = await openLibrary();
    expect(await book.validate('update', { ...(book.document as object), title: 'New', blurb: undefined })).toEqual([]);
    expect(await book.validate('update', { ...book.data, id: 2 })).toMatchObject([{ pointer: '#/id' }]);
    expect(await (await root.follow('books')).validate('create', book.data)).toMatchObject([{ pointer: '#/id' }]);
  });

  it('fetches each schema once, also for callers at the same time', async () => {
    const { root, book, received } = await openLibrary();
    const books = await root.follow('books');
    await Promise.all([book.validate('update', {}), books.validate('create', {}), book.follow('self')]);
    await book.submit('update', { title: 'Again' });
    const schemas = received.map(({ url }) => url.pathname).filter((path) => path.startsWith('/schemas'));
    expect(schemas).toEqual(['/schemas/book.json', '/schemas/book-edit.json']);
  });

  it("sends an item's tag with its actions, so that a stale write fails", async () => {
    const { book } = await openLibrary();
    const renamed = await book.submit('update', { title: 'First' });
    await expect(book.submit('update', { title: 'Stale' })).rejects.toMatchObject({ status: 412, errors: [] });
    await expect(book.submit('lend', { email: 'a@b.example' })).rejects.toMatchObject({ status: 412 });
    expect((await renamed.submit('update', { title: 'Second' })).data.title).toBe('Second');
    expect((await book.submit('update', { title: 'Forced' }, { ifMatch: false })).data.title).toBe('Forced');
  });

  it("sends no root's or collection's tag, to their actions or their items'", async () => {
    const { root, writes } = await openLibrary();
    const books = await root.follow('books');
    await root.submit('add_shelf', { name: 'New' });
    await books.submit('create', { title: 'New' });
    await books.embedded('item')[0].submit('remove');
    expect(writes().map(({ headers }) => headers['if-match'])).toEqual([undefined, undefined, undefined]);
  });

  it('leaves a file in the response, having sent the token for it', async () => {
    const { book } = await openLibrary();
    const cover = await book.follow('cover');
    expect(cover.data).toEqual({});
    expect(Buffer.from(await cover.response.arrayBuffer())).toEqual(PIXEL);
  });
});

describe('the client, on plain JSON with only a Link header', () => {
  it('finds the schema, links and pages', async () => {
    const reading = await createClient((await serve(weather)).origin, { validateResponses: true }).root();
    expect(reading.data).toEqual({ station: 'Fastnet', knots: 31 });
    expect((await reading.schema()).title).toBe('Reading');
    expect(reading.link('archives')).toEqual({ href: '/history', title: 'Past, by day' });
    expect((await all((await reading.follow('archives')).items())).map(({ knots }) => knots)).toEqual([22, 9]);
  });

  it('validates a response only on request, across schemas that refer to each other', async () => {
    const { origin } = await serve(weather);
    const errors = [{ pointer: '#/knots', rule: 'type', args: ['number'], detail: 'knots must be a number' }];
    expect(await (await createClient(origin).get('/broken')).violations()).toEqual(errors);
    const refusal = await createClient(origin, { validateResponses: true })
      .get('/broken')
      .catch((error) => error);
    expect(refusal).toBeInstanceOf(InvalidResponseError);
    expect(refusal.errors).toEqual(errors);
  });
});

describe('the client, on servers that misbehave', () => {
  const rootOf = async (table) => createClient((await serve(routes(table))).origin).root();

  it.each([
    [{ status: 502, headers: { 'content-type': 'text/html' }, body: '<h1>Down</h1>' }, '502 Bad Gateway'],
    [{ status: 403, body: { statusCode: 403, message: 'Members only' } }, '403 Forbidden: Members only'],
    [problem(409, 'Too late', { status: 200, errors: 'none' }), '409 Too late'],
  ])('reads any failure as a problem', async (reply, message) => {
    await expect(rootOf({ '/': reply })).rejects.toMatchObject({ message, status: reply.status, errors: [] });
  });

  it('names the URL that sent broken JSON', async () => {
    const reply = { headers: { 'content-type': 'application/json' }, body: '{"a":' };
    await expect(rootOf({ '/': reply })).rejects.toThrow(/^http:.* did not send valid JSON/);
  });

  it('stops at pages that run in a circle', async () => {
    const root = await rootOf({ '/': { body: { _links: { next: { href: '/' } }, _embedded: { item: [{}] } } } });
    await expect(all(root.items())).rejects.toThrow('run in a circle');
  });

  it('offers no malformed link, and follows none that is not http', async () => {
    const root = await rootOf({ '/': { body: { _links: { a: null, b: [], c: {}, d: { href: 'data:,1' } } } } });
    expect(root.rels).toEqual(['d']);
    await expect(root.follow('d')).rejects.toThrow('Only http(s)');
  });

  it('leaves the body to the server while its schema is away, and asks for it again', async () => {
    let schema = problem(503, 'Away');
    const root = await rootOf({
      '/': { body: { _links: { add: { href: '/add', method: 'POST', body: { $ref: '/schema' } } } } },
      '/schema': () => schema,
      'POST /add': { status: 201, headers: { location: '/made' } },
      '/made': { body: { id: 7 } },
    });
    await expect(root.validate('add', {})).rejects.toMatchObject({ status: 503 });
    expect((await (await root.submit('add', {})).follow('self')).data).toEqual({ id: 7 });
    schema = { body: { required: ['name'] } };
    await expect(root.submit('add', {})).rejects.toMatchObject({ errors: [{ pointer: '#/name' }] });
  });
});
