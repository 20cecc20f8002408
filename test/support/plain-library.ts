// A lending library that speaks Level 3.1 with no Halyard in it.
import { problem, routes, type Handler, type Reply } from './plain-server.js';

export const LIBRARIAN = 'Bearer librarian';
export const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

const closed = (properties, required = []) => ({ type: 'object', properties, required, additionalProperties: false });
const bookFields = {
  title: { type: 'string', title: 'Book title', minLength: 2, maxLength: 60 },
  authorId: { type: 'integer', title: 'Author' },
  genre: { enum: ['novel', 'poetry', 'travel'] },
  published: { type: ['string', 'null'], format: 'date', description: 'The day of the first edition.' },
  inPrint: { type: 'boolean' },
  tags: { type: 'array', items: { type: 'string' } },
  blurb: { type: ['string', 'null'] },
};
const schemas = {
  book: { title: 'Book', type: 'object', properties: { id: { type: 'integer' }, ...bookFields }, required: ['id'] },
  'book-edit': closed(bookFields, ['title']),
  'book-query': closed({
    genre: bookFields.genre,
    'title-has': { type: 'string' },
    page: { type: 'integer', minimum: 1, default: 1 },
    size: { type: 'integer', minimum: 1, maximum: 1000, default: 5 },
  }),
  loan: closed(
    {
      email: { type: 'string', format: 'email' },
      until: { type: 'string', format: 'date-time' },
      renewable: { type: 'boolean' },
      address: closed({ street: { type: 'string' }, city: { type: 'string' } }, ['street', 'city']),
      deposit: {
        oneOf: [
          closed({ kind: { const: 'card' }, number: { type: 'string', pattern: '^(?=\\d)\\p{Nd}{4}$' } }, [
            'kind',
            'number',
          ]),
          closed({ kind: { const: 'cash' }, amount: { type: 'number', minimum: 5 } }, ['kind', 'amount']),
        ],
      },
    },
    ['email'],
  ),
  shelf: {
    ...closed({ name: { type: 'string' }, shelves: { type: 'array', items: { $ref: '#/$defs/shelf' } } }, ['name']),
    $defs: {
      shelf: closed({ name: { type: 'string' }, shelves: { type: 'array', items: { $ref: '#/$defs/shelf' } } }, [
        'name',
      ]),
    },
  },
};
const TITLES = ['Salt Roads', 'The Ninth Wave', 'Harbour Lights', 'A Fair Wind', 'Dead Reckoning', 'Slack Water'];
const AUTHORS = ['Ines Marlow', 'Tomas Reyes', 'Yuki Arden'];

export function library({ size: count = 12 } = {}): Handler {
  const books = Array.from({ length: count }, (_, index) => ({
    revision: 1,
    lent: false,
    data: {
      id: index + 1,
      title: TITLES[index] ?? `Logbook ${index + 1}`,
      authorId: (index % 3) + 1,
      genre: bookFields.genre.enum[index % 3],
      published: `20${10 + (index % 15)}-03-14`,
      inPrint: index % 2 === 0,
      tags: ['sea', 'classic'].slice(index % 3),
      blurb: null,
    },
  }));

  return (request) => {
    const { url, headers, method } = request;
    const schema = (name) => `${url.origin}/schemas/${name}.json`;
    const body = () => JSON.parse(String(request.body));
    const isLibrarian = headers.authorization === LIBRARIAN;
    const editing = {
      body: { $ref: schema('book-edit') },
      ui: { authorId: { widget: 'select', options: { href: '/authors', value: 'id' } }, blurb: { widget: 'textarea' } },
    };
    const author = (id) => ({ id, name: AUTHORS[id - 1], _links: { self: { href: `/authors/${id}` } } });

    function bookDocument({ data, lent }) {
      const href = `/books/${data.id}`;
      const file = { type: 'string', format: 'binary' };
      const actions = {
        update: { href, method: 'PUT', ...editing },
        remove: { href, method: 'DELETE' },
        ...(lent
          ? { take_back: { href: `${href}/return`, method: 'POST' } }
          : {
              lend: {
                href: `${href}/loan`,
                method: 'POST',
                body: { $ref: schema('loan') },
                payload: { email: 'desk@example.com' },
              },
            }),
        upload_cover: {
          href: `${href}/cover`,
          method: 'PUT',
          content_type: 'multipart/form-data',
          body: closed({ image: file, caption: { type: 'string' } }, ['image']),
          ui: { image: { widget: 'file', options: { accept: 'image/png' } } },
        },
      };
      const links = { self: { href }, author: { href: `/authors/${data.authorId}` }, cover: { href: `${href}/cover` } };
      return { $schema: schema('book'), ...data, _links: { ...links, ...(isLibrarian && actions) } };
    }
    const bookReply = (book, status = 200): Reply => ({
      status,
      headers: { etag: `"${book.revision}"`, ...(status === 201 && { location: `/books/${book.data.id}` }) },
      body: { ...bookDocument(book), _embedded: { author: author(book.data.authorId) } },
    });

    function page(all, defaultSize, links = {}): Reply {
      const number = Number(url.searchParams.get('page') ?? 1);
      const size = Number(url.searchParams.get('size') ?? defaultSize);
      const at = (other) => ({
        href: `${url.pathname}?${new URLSearchParams({ ...Object.fromEntries(url.searchParams), page: other })}`,
      });
      const _links = {
        self: { href: url.pathname + url.search },
        ...(number > 1 && { first: at(1), prev: at(number - 1) }),
        ...(number * size < all.length && { next: at(number + 1), last: at(Math.ceil(all.length / size)) }),
        ...links,
      };
      const item = all.slice((number - 1) * size, number * size);
      return {
        headers: { etag: '"page"' },
        body: { page: number, size, total: all.length, _links, _embedded: { item } },
      };
    }

    const [, folder, name] = url.pathname.split('/');
    if (folder === 'schemas') {
      const found = schemas[name.replace('.json', '')];
      return found && { headers: { 'content-type': 'application/schema+json' }, body: found };
    }
    if ((method !== 'GET' || /^\/members|cover$/.test(url.pathname)) && name !== 'session' && !isLibrarian) {
      return problem(401, 'Unauthorized');
    }

    const book = folder === 'books' && books.find(({ data }) => String(data.id) === name);
    const tag = book ? `"${book.revision}"` : undefined;
    if (headers['if-match'] && headers['if-match'] !== tag) return problem(412, 'Precondition Failed');
    const change = (changes) => bookReply(Object.assign(book, changes, { revision: book.revision + 1 }));
    const refusal = () =>
      body().title === 'Untitled' &&
      problem(400, 'Invalid request body', {
        errors: [{ pointer: '#/title', rule: 'unique', detail: 'title is taken' }],
      });

    return routes({
      '/': {
        headers: { etag: '"root"' },
        body: {
          title: 'Harbour Library',
          version: '2.1.0',
          _links: {
            self: { href: '/' },
            books: { href: '/books' },
            authors: { href: '/authors' },
            members: { href: '/members' },
            book: { href: '/books/{id}', templated: true },
            add_shelf: { href: '/shelves', method: 'POST', body: { $ref: schema('shelf') } },
            sign_in: { href: '/desk/session', method: 'POST' },
          },
        },
      },
      'POST /shelves': { status: 204 },
      'POST /desk/session': { body: { access_token: LIBRARIAN.slice(7) } },
      '/members': () => page([], 5),
      '/authors': () => page([1, 2, 3].map(author), 2),
      [`/authors/${name}`]: { body: author(Number(name)) },
      '/books': () => {
        const [genre, part] = ['genre', 'title-has'].map((parameter) => url.searchParams.get(parameter));
        const found = books.filter(({ data }) => (!genre || data.genre === genre) && data.title.includes(part ?? ''));
        return page(found.map(bookDocument), 5, {
          search: {
            href: '/books{?genre,title%2Dhas,page,size}',
            templated: true,
            query: { $ref: schema('book-query') },
          },
          ...(isLibrarian && { create: { href: '/books', method: 'POST', ...editing } }),
        });
      },
      'POST /books': () =>
        refusal() ||
        bookReply(
          books[books.push({ revision: 1, lent: false, data: { id: books.length + 1, authorId: 1, ...body() } }) - 1],
          201,
        ),
      ...(book && {
        [`/books/${name}`]: () => bookReply(book),
        [`PUT /books/${name}`]: () => refusal() || change({ data: { ...book.data, ...body() } }),
        [`DELETE /books/${name}`]: () => (books.splice(books.indexOf(book), 1), { status: 204 }),
        [`POST /books/${name}/loan`]: () => change({ lent: true }),
        [`POST /books/${name}/return`]: () => change({ lent: false }),
        [`/books/${name}/cover`]: { headers: { 'content-type': 'image/png' }, body: PIXEL },
        [`PUT /books/${name}/cover`]: () => change({}),
      }),
    })(request);
  };
}
