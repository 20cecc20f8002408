import {
  Body,
  Controller,
  Delete,
  Get,
  Header,
  NotFoundException,
  Param,
  Patch,
  Post,
  Put,
  UseGuards,
} from '@nestjs/common';
import { IsDate, IsInt, IsString } from 'class-validator';
import { Action, Hal, LastModified, Revision, Self, type HalModuleOptions } from 'nestjs-halyard';
import { as, refusal, SignedIn, typed } from '../support/callers.js';
import { surroundings, start } from '../support/start.js';

class Draft {
  @IsInt() id!: number;
  @IsString() text!: string;
  @IsString({ each: true }) tags!: string[];
  @IsDate() @LastModified() savedAt!: Date;
}

class Article extends Draft {
  @IsInt() @Revision() revision!: number;
}

class Edit {
  @IsString() text!: string;
}

const SAVED = 'Wed, 01 Jan 2025 10:00:00 GMT';

describe.each(surroundings)('conditional requests on %s', (platform) => {
  async function wiki(resource: typeof Draft, hal: HalModuleOptions = {}, ifMissing = (): null => null) {
    const first = { id: 1, text: 'a', tags: ['x'], savedAt: new Date('2025-01-01T10:00:00.500Z'), revision: 1 };
    const rows = new Map([['1', first]]);
    @Hal(resource)
    @UseGuards(SignedIn)
    @Controller('articles')
    class Articles {
      @Get() @Header('Cache-Control', 'max-age=5') @Header('Vary', 'Cookie') list() {
        return [...rows.values()];
      }
      @Post() create() {
        return first;
      }
      @Get(':id') one(@Param('id') id: string) {
        return rows.get(id) ?? ifMissing();
      }
      @Put(':id') save(@Param('id') id: string, @Body() { text }: Edit) {
        return rows.set(id, { ...first, id: +id, text, revision: (rows.get(id)?.revision ?? 0) + 1 }).get(id);
      }
      @Post(':id/watch') watch() {}
      @Delete(':id') @Action({ allow: ({ user }) => user.role === 'staff' }) remove() {}
    }
    const api = await start(platform, { controllers: [Articles], hal });
    const get = (headers = {}, user = 'ann', url = '/articles/1') => api.get(url, as(user, headers));
    const put = (body: unknown, headers = {}, id = 1) => api.call('PUT', `/articles/${id}`, body, as('ann', headers));
    return { api, get, put };
  }

  it('answers 304 only to a caller who has these very bytes', async () => {
    const { get } = await wiki(Article);
    const { headers } = await get();
    const known = { 'if-none-match': `"other", W/${headers.etag}` };

    expect(headers).toMatchObject({
      etag: expect.stringMatching(/^"/),
      'cache-control': 'private, no-cache',
      'last-modified': SAVED,
    });
    expect(await get(known)).toMatchObject({ status: 304, text: '', headers: { etag: headers.etag, vary: 'Accept' } });
    expect((await get(known, 'sam')).status).toBe(200);
    expect((await get(known, 'nobody')).status).toBe(401);
    expect((await get({ 'if-modified-since': SAVED })).status).toBe(200);
  });

  it("tags a collection too, and keeps the application's caching headers", async () => {
    const { get } = await wiki(Article);
    const { headers } = await get({}, 'ann', '/articles');

    expect(headers).toMatchObject({ 'cache-control': 'max-age=5', vary: 'Cookie, Accept' });
    expect((await get({ 'if-none-match': headers.etag }, 'ann', '/articles')).status).toBe(304);
  });

  it.each([Article, Draft])('stops a lost update, by revision or by properties (%p)', async (resource) => {
    const { api, get, put } = await wiki(resource);
    const seen = { 'if-match': (await get({}, 'sam')).headers.etag };
    const watch = async () => (await api.call('POST', '/articles/1/watch', undefined, as('ann', seen))).status;

    expect(await watch()).toBe(204);
    const saved = await put({ text: 'b' }, seen);
    expect([saved.status, (await put({ text: 'c' }, seen)).status, await watch(), (await get(seen)).status]).toEqual([
      200, 412, 412, 412,
    ]);
    expect((await get()).json.text).toBe('b');
    expect((await put({ text: 'c' }, { 'if-match': saved.headers.etag })).status).toBe(200);
  });

  it('never ignores If-Match', async () => {
    const { api, get, put } = await wiki(Article);
    const { etag } = (await get()).headers;

    for (const tag of ['', 'junk', `W/${etag}`, etag.slice(1, -1)])
      expect((await put({ text: 'b' }, { 'if-match': tag })).status).toBe(412);
    expect((await api.call('POST', '/articles', undefined, as('ann', { 'if-match': etag }))).status).toBe(412);
    expect((await put({ text: 'b' }, { 'if-match': '*' }, 2)).status).toBe(404);
  });

  it('compares If-Unmodified-Since with @LastModified, to the second', async () => {
    const { put } = await wiki(Article);
    expect((await put({ text: 'b' }, { 'if-unmodified-since': SAVED.replace('10:00', '09:59') })).status).toBe(412);
    expect((await put({ text: 'b' }, { 'if-unmodified-since': SAVED })).status).toBe(200);
  });

  it('lets If-None-Match: * create and never overwrite', async () => {
    const { put } = await wiki(Article, { requireIfMatch: true }, () => {
      throw new NotFoundException();
    });
    const create = async () => (await put({ text: 'new' }, { 'if-none-match': '*' }, 2)).status;
    expect([await create(), await create()]).toEqual([200, 412]);
  });

  it('under requireIfMatch wants a tag for an item, which a list gives', async () => {
    const { api, get, put } = await wiki(Article, { requireIfMatch: true });
    const { etag } = (await get({}, 'ann', '/articles')).json._embedded.item[0]._links.self;

    expect([(await put({ text: 'b' })).status, (await put({ text: 'b' }, {}, 2)).status]).toEqual([428, 404]);
    expect((await put({ text: 'b' }, { 'if-match': etag })).status).toBe(200);
    expect((await api.call('POST', '/articles', undefined, as('ann'))).status).toBe(201);
  });

  it('takes a fetched document back, and drops no change in silence', async () => {
    const { get, put } = await wiki(Article);
    const { json } = await get();

    expect(refusal(await put({ ...json, tags: ['y'], extra: 1 }))).toBe('400 #/tags #/extra');
    expect((await put(json, {}, 2)).status).toBe(404);
    expect(
      (await put({ ...json, text: 'b', _embedded: {}, _templates: {} }, typed('application/hal+json'))).json.text,
    ).toBe('b');
    expect((await put({ ...json, text: 'c' })).status).toBe(409);
  });

  it('checks in order: guards, 404, 403, 415, 409, 428, 412, 400', async () => {
    @Hal(Article)
    @UseGuards(SignedIn)
    @Controller('articles')
    class Articles {
      @Get(':id') @Self() one(@Param('id') id: string) {
        return id === 'none' ? null : { id: 1, text: id, tags: [], savedAt: new Date(0), revision: 1 };
      }
      @Patch(':id')
      @Action({ allow: ({ user }) => user.role === 'staff', when: ({ resource }) => resource.text === 'open' })
      edit(@Body() _edit: Edit) {}
    }
    const api = await start(platform, { controllers: [Articles], hal: { requireIfMatch: true } });
    const request = { id: 'none', text: 1 as unknown, ...typed('text/csv') };
    const mends = [
      {},
      as('ann'),
      { id: 'locked' },
      as('sam'),
      typed('application/json'),
      { id: 'open' },
      { 'if-match': '"old"' },
      { 'if-match': '*' },
      { text: 'b' },
    ];

    const statuses = [];
    for (const mend of mends) {
      const { id, text, ...headers } = Object.assign(request, mend);
      statuses.push((await api.call('PATCH', `/articles/${id}`, { text }, headers)).status);
    }
    expect(statuses).toEqual([401, 404, 403, 415, 409, 428, 412, 400, 204]);
  });
});
