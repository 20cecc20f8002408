import { build } from 'esbuild';
import { createClient } from 'nestjs-halyard/client';
import { describeInBrowser, visit } from '../support/browser.js';
import { redirect, routes, serve } from '../support/plain-server.js';

const UUID = /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;
const keyed = (href: string) => ({ href, method: 'POST', idempotency_key: true });
const keysIn = (received) => received.map(({ headers }) => headers['idempotency-key']);

async function rootWith(body: object, table = {}, options = {}) {
  const { origin, received } = await serve(
    (request) => routes({ '/': { body }, ...table })(request) ?? { status: 204 },
  );
  const client = createClient(origin, options);
  const root = await client.root();
  received.length = 0;
  return { origin, client, root, received };
}

describe('an idempotency key', () => {
  it('is new for each submission, and only for a link that asks', async () => {
    const { root, received } = await rootWith({
      _links: { pay: keyed('/pay'), nod: { href: '/nod', method: 'POST' } },
    });
    for (const rel of ['pay', 'pay', 'nod']) await root.submit(rel);
    const [first, second, none] = keysIn(received);
    expect([first, second, none]).toEqual([expect.stringMatching(UUID), expect.stringMatching(UUID), undefined]);
    expect(second).not.toBe(first);
  });

  it("is the same on a caller's retry", async () => {
    const { client, root, received } = await rootWith({ _links: { pay: keyed('/pay') } });
    const request = root.request('pay');
    await client.send(request);
    await client.send(request);
    await root.submit('pay', undefined, { idempotencyKey: 'mine' });
    const key = request.headers['idempotency-key'];
    expect(keysIn(received)).toEqual([expect.stringMatching(UUID), key, 'mine']);
    expect(keysIn(received)[0]).toBe(key);
  });

  it.each(['authorization', 'x-api-key'])('follows redirects and links to another origin, unlike %s', async (name) => {
    const other = await serve(() => ({ status: 204 }));
    const { root, received } = await rootWith(
      { _links: { moved: keyed('/moved'), away: keyed(other.origin) } },
      { 'POST /moved': redirect(307, other.origin) },
      { headers: { [name]: 'secret' } },
    );
    await root.submit('moved');
    await root.submit('away');
    expect(keysIn(other.received)).toEqual([keysIn(received)[0], expect.stringMatching(UUID)]);
    expect(keysIn(received)[0]).toMatch(UUID);
    expect(other.received.filter(({ headers }) => headers[name])).toEqual([]);
  });
});

describeInBrowser('an idempotency key in a browser', () => {
  it('needs no crypto.randomUUID, and survives a redirect to another origin', async () => {
    const entryPoints = ['libs/client/index.ts'];
    const { outputFiles } = await build({ entryPoints, bundle: true, write: false, globalName: 'halyard' });
    const cors = { 'access-control-allow-origin': '*', 'access-control-allow-headers': 'idempotency-key' };
    const other = await serve(() => ({ status: 204, headers: cors }));
    const script = `delete Crypto.prototype.randomUUID; ${outputFiles[0].text}`;
    const { origin, received } = await rootWith(
      { _links: { pay: keyed('/pay') } },
      {
        '/app': { headers: { 'content-type': 'text/html' }, body: `<h1>App</h1><script>${script}</script>` },
        'POST /pay': redirect(307, other.origin),
      },
    );
    const page = await visit(`${origin}/app`);
    await page.evaluate(async () => (await (window as any).halyard.createClient('/').root()).submit('pay'));
    const [sent, repeated] = keysIn([...received, ...other.received].filter(({ method }) => method === 'POST'));
    expect([sent, repeated]).toEqual([expect.stringMatching(UUID), sent]);
  });
});

describe('a link with a query and no template for it', () => {
  const query = { type: 'object', properties: { n: { type: 'integer' } }, additionalProperties: false };

  it.each([
    ['/a', undefined, '/a'],
    ['/a', { n: undefined, none: null, tag: [] }, '/a'],
    ['/a', { n: 0, on: false, tag: ['x y', 'a&b'] }, '/a?n=0&on=false&tag=x%20y&tag=a%26b'],
    ['/a', { by: { at: new Date(0) } }, '/a?by%5Bat%5D=1970-01-01T00%3A00%3A00.000Z'],
    ['/a?k=a+b&n=1#top', { n: 2 }, '/a?k=a+b&n=2#top'],
    ['/{shop}/a', { shop: 7, n: 2 }, '/7/a?n=2'],
  ])('takes %s with %j to %s', async (href, variables, expected) => {
    const { origin, root } = await rootWith({ _links: { list: { href, query, templated: href.includes('{') } } });
    expect(root.href('list', variables)).toBe(origin + expected);
  });

  it("has its variables checked, the path's aside", async () => {
    const { root } = await rootWith({ _links: { list: { href: '/{shop}/a', templated: true, query } } });
    expect(await root.validate('list', { shop: 7, n: 2 })).toEqual([]);
    expect(await root.validate('list', { shop: 7, n: 'x' })).toMatchObject([{ parameter: 'n', rule: 'type' }]);
  });
});

describe('a withheld action', () => {
  it('has its reason in whyNot and in the error, and not in data', async () => {
    const { root } = await rootWith({
      id: 1,
      _links: {},
      _withheld: { close: { reason: 'Blocked.' }, odd: { reason: 1 }, nil: null },
    });
    expect(['close', 'odd', 'nil', 'open', 'constructor'].map((rel) => root.whyNot(rel))).toEqual([
      'Blocked.',
      undefined,
      undefined,
      undefined,
      undefined,
    ]);
    expect([root.can('close'), root.data]).toEqual([false, { id: 1 }]);
    await expect(root.submit('close')).rejects.toThrow(
      'has no link "close". The server says: "Blocked." On offer: none.',
    );
  });
});

describe('embed', () => {
  const embed = ['assignee', 'project.lead'];
  const EMBED = 'embed=assignee,project.lead';
  const pages = (keepsEmbed: boolean) => ({
    '/issues': ({ url }) => {
      const page = Number(url.searchParams.get('page') ?? 1);
      const kept = keepsEmbed ? `&embed=${encodeURIComponent(url.searchParams.get('embed'))}` : '';
      const next = page < 3 ? { href: `/issues?page=${page + 1}${kept}` } : undefined;
      return { body: { _links: { self: { href: url.href }, next }, _embedded: { item: [{ page }] } } };
    },
  });
  const queriesIn = (received) => received.map(({ url }) => url.search);
  async function pagesIn(items) {
    const found = [];
    for await (const { data } of items) found.push(data.page);
    return found;
  }

  it('is added to a read', async () => {
    const { client, root, received } = await rootWith({ _links: { issues: { href: '/issues', query: {} } } });
    await client.get('/issues?embed=other&n=1', { embed });
    await root.follow('issues', { n: 2 }, { embed });
    await client.get('/issues', { embed: [] });
    await client.root({ embed } as object);
    expect(queriesIn(received)).toEqual([`?n=1&${EMBED}`, `?n=2&${EMBED}`, '', '']);
  });

  it.each([true, false])('is on each page once (the server keeps it: %s)', async (keeps) => {
    const { client, received } = await rootWith({}, pages(keeps));
    const issues = await client.get('/issues', { embed });
    expect([await pagesIn(issues.items()), await pagesIn(issues.items({ embed }))]).toEqual([
      [1, 2, 3],
      [1, 2, 3],
    ]);
    const later = [`?page=2&${EMBED}`, `?page=3&${EMBED}`];
    expect(queriesIn(received)).toEqual([`?${EMBED}`, ...later, ...later]);
  });

  it('makes items() fetch a first page again that came without it', async () => {
    const { client, received } = await rootWith({}, pages(true));
    expect(await pagesIn((await client.get('/issues')).items({ embed }))).toEqual([1, 2, 3]);
    expect(queriesIn(received)).toEqual(['', `?${EMBED}`, `?page=2&${EMBED}`, `?page=3&${EMBED}`]);
  });
});
