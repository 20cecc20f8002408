import { createClient } from 'nestjs-halyard/client';
import { redirect, routes, serve } from '../support/plain-server.js';

/** A client at an item whose `act` link has the given members. */
async function itemWith(link, { etag = '"1"', entry = '/', self = '/items/1' } = {}) {
  const document = { _links: { self: { href: self }, act: { href: '/items/1', method: 'PUT', ...link } } };
  const { origin, received } = await serve(({ method }) =>
    method === 'GET' ? { headers: { etag }, body: document } : { status: 204 },
  );
  const item = await createClient(origin + entry).get(self);
  const sent = async (body?, options?) => (await item.submit('act', body, options), received.at(-1));
  return { item, sent };
}

describe('a body', () => {
  const order = { note: 'a & <b>', at: new Date(0), none: null, tags: ['x', 'y'], lines: [{ quantity: 2 }] };

  it('goes as JSON, or as the JSON type that the link names', async () => {
    const json = await (await itemWith({})).sent({ big: 2n ** 64n });
    expect([json.headers['content-type'], String(json.body)]).toEqual([
      'application/json',
      '{"big":"18446744073709551616"}',
    ]);
    const patch = await (await itemWith({ method: 'PATCH', content_type: 'application/merge-patch+json' })).sent({});
    expect(patch.headers['content-type']).toBe('application/merge-patch+json');
  });

  it('is absent when the link declares none', async () => {
    const { headers, body } = await (await itemWith({})).sent();
    expect([headers['content-type'], body.length]).toEqual([undefined, 0]);
  });

  it('goes form-encoded, with brackets and repeated names', async () => {
    const { body } = await (await itemWith({ content_type: 'application/x-www-form-urlencoded' })).sent(order);
    expect([...new URLSearchParams(String(body))]).toEqual([
      ['note', 'a & <b>'],
      ['at', '1970-01-01T00:00:00.000Z'],
      ['tags', 'x'],
      ['tags', 'y'],
      ['lines[0][quantity]', '2'],
    ]);
  });

  it('goes as XML, in which text stays text', async () => {
    const { sent } = await itemWith({ content_type: 'application/xml' });
    expect(String((await sent(order)).body)).toBe(
      '<body><note>a &#38; &#60;b&#62;</note><at>1970-01-01T00:00:00.000Z</at>' +
        '<tags>x</tags><tags>y</tags><lines><quantity>2</quantity></lines></body>',
    );
    await expect(sent({ 'a><b': 1 })).rejects.toThrow('cannot name an XML element');
  });

  it('goes as multipart with its files, which the schema can require', async () => {
    const photos = { type: 'array', items: { type: 'string', format: 'binary' } };
    const body = { properties: { photos, width: { type: 'integer' } }, required: ['photos'] };
    const { sent, item } = await itemWith({ content_type: 'multipart/form-data', body });
    expect(await item.validate('act', { width: 'wide' })).toMatchObject([
      { pointer: '#/photos' },
      { pointer: '#/width' },
    ]);

    const request = await sent({ photos: [new File(['one'], 'a.png'), Buffer.from('two')], width: '5' });
    const form = await new Response(request.body, { headers: request.headers as any }).formData();
    const files = form.getAll('photos') as File[];
    expect([files[0].name, await files[0].text(), await files[1].text(), form.get('width')]).toEqual([
      'a.png',
      'one',
      'two',
      '5',
    ]);
  });

  it('cannot lose a file in JSON', async () => {
    await expect((await itemWith({})).sent({ photo: new Blob(['x']) })).rejects.toThrow('"photo" holds a file');
  });

  it('goes as it is when the caller has encoded it', async () => {
    const { sent } = await itemWith({ content_type: 'text/csv', body: { type: 'object' } });
    expect(String((await sent('a,b')).body)).toBe('a,b');
    await expect(sent({ a: 1 })).rejects.toThrow('must be a string or a Blob');
  });

  it.each([
    [{ format: 'email' }, '用户@例子.公司'],
    [{ format: 'uri' }, 'https://exämple.com/ü'],
    [{ format: 'date-time' }, '2030-01-01T10:00'],
    [{ format: 'hostname' }, 'a_b'],
    [{ maxLength: 2 }, '❤️❤️'],
    [{ pattern: '^a\\-b$' }, 'a-b'],
    [{ oneOf: [{ format: 'ipv6' }, { format: 'uri' }] }, 'https://example.com'],
    [{ not: { format: 'email' } }, 'at @ noon'],
    [{ const: { format: 'email' } }, { format: 'email' }],
  ])('is not refused where validators differ: %j', async (schema, value) => {
    const { item } = await itemWith({ body: { properties: { value: schema } } });
    expect(await item.validate('act', { value })).toEqual([]);
  });
});

describe('If-Match', () => {
  it.each([
    ['goes below self', { href: '/items/1/pay?now=1', method: 'POST' }, {}, '"1"'],
    ['goes to an item that is the entry URL', {}, { entry: '/items/1' }, '"1"'],
    ['does not go to a neighbour', { href: '/items/12' }, {}, undefined],
    ['is never weak', {}, { etag: 'W/"1"' }, undefined],
    [
      'does not go from a root under a prefix',
      { href: '/api/login', method: 'POST' },
      { entry: '/api/', self: '/api' },
      undefined,
    ],
  ])('%s', async (_, link, setting, expected) => {
    expect((await (await itemWith(link, setting)).sent()).headers['if-match']).toBe(expected);
  });

  it("comes from an embedded item's self link", async () => {
    const _links = { self: { href: '/items/1', etag: '"7"' }, remove: { href: '/items/1', method: 'DELETE' } };
    const { origin } = await serve(() => ({
      headers: { etag: '"page"' },
      body: { _embedded: { item: [{ _links }] } },
    }));
    const [item] = (await createClient(origin).root()).embedded('item');
    expect(item.request('remove').headers).toEqual({ 'if-match': '"7"' });
  });
});

describe.each([[{ authorization: 'Bearer secret' }], [{ 'x-api-key': 'secret' }]])('credentials in %j', (headers) => {
  async function twoOrigins() {
    const other = await serve(() => ({ body: { required: ['name'] } }));
    const post = (href) => ({ href, method: 'POST' });
    const _links = {
      away: { href: other.origin },
      moved: { href: '/moved' },
      renamed: { href: '/renamed' },
      add: { ...post('/add'), body: { $ref: `${other.origin}/schema` } },
      again: post('/again'),
      done: post('/done'),
    };
    const home = await serve(
      routes({
        '/': { body: { _links } },
        '/moved': redirect(302, other.origin),
        '/renamed': redirect(301, '/'),
        'POST /again': redirect(307, other.origin),
        'POST /done': redirect(303, '/'),
      }),
    );
    return { other, home, root: await createClient(home.origin, { headers: async () => headers }).root() };
  }
  const holdsSecret = (request) => JSON.stringify(request.headers).includes('secret');

  it('reach no other origin by a link, a $ref or a redirect', async () => {
    const { other, root } = await twoOrigins();
    await root.follow('away', {}, { headers: { 'x-once': 'secret' } });
    await root.follow('moved');
    expect(await root.validate('add', {})).toHaveLength(1);
    await root.submit('again', { name: 'kept' });
    expect(other.received.map(holdsSecret)).toEqual([false, false, false, false]);
    expect(String(other.received[3].body)).toBe('{"name":"kept"}');
  });

  it('survive a redirect within the origin', async () => {
    const { home, root } = await twoOrigins();
    expect((await root.follow('renamed')).url).toBe(`${home.origin}/`);
    await root.submit('done', {});
    expect(home.received.map(({ method }) => method)).toEqual(['GET', 'GET', 'GET', 'POST', 'GET']);
    expect(home.received.every(holdsSecret)).toBe(true);
  });
});

describe('an AbortSignal', () => {
  it('ends a request that hangs', async () => {
    const controller = new AbortController();
    const { origin } = await serve(() => new Promise(() => controller.abort()));
    await expect(createClient(origin).root({ signal: controller.signal })).rejects.toMatchObject({
      name: 'AbortError',
    });
  });

  it('stops a write that waits for its schema, but not another caller who waits for the same one', async () => {
    const controller = new AbortController();
    const { origin, received } = await serve(
      routes({
        '/': { body: { _links: { add: { href: '/add', method: 'POST', body: { $ref: '/schema' } } } } },
        '/schema': () =>
          controller.signal.aborted ? { body: { required: ['name'] } } : new Promise(() => controller.abort()),
      }),
    );
    const root = await createClient(origin).root();
    const [aborted, patient] = await Promise.allSettled([
      root.submit('add', {}, { signal: controller.signal }),
      root.validate('add', {}),
    ]);
    expect(aborted).toMatchObject({ reason: { name: 'AbortError' } });
    expect(patient).toMatchObject({ value: [{ pointer: '#/name' }] });
    expect(received.map(({ method }) => method)).not.toContain('POST');
  });
});
