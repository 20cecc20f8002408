import { Controller, Get, Post, Query } from '@nestjs/common';
import { IsIn, IsInt, IsOptional, IsString } from 'class-validator';
import { Action, Collection, Hal, Page, PageQuery, Returns } from 'nestjs-halyard';
import { refusal } from '../support/callers.js';
import { accepts, relsOf, resolve } from '../support/schemas.js';
import { surroundings, start, type Api } from '../support/start.js';

class Song {
  @IsInt() id!: number;
}

class SongQuery extends PageQuery {
  @IsOptional() @IsIn(['odd']) only?: string;
  @IsOptional() @IsString({ each: true }) tag?: string[];
}

class Totals {
  @IsInt() minutes!: number;
}

const SONGS = [1, 2, 3, 4, 5, 6, 7].map((id) => ({ id }));
const DEPRECATED = { since: '2025-01-01', sunset: '2027-01-01', href: 'https://example.com/why' };

@Hal(Song)
@Controller('songs')
class Songs {
  @Get() @Collection({ meta: Totals }) list(@Query() { page, size, only }: SongQuery) {
    const all = SONGS.filter(({ id }) => !only || id % 2);
    const meta = { minutes: all.length * 3, secret: true };
    return new Page(all.slice((page - 1) * size, page * size), { page, size, total: all.length, meta });
  }
  @Get('uncounted') @Returns([Song]) uncounted(@Query() { page, size }: PageQuery) {
    return new Page(SONGS.slice((page - 1) * size, page * size), { page, size });
  }
  @Get('by-offset') @Returns([Song]) byOffset(@Query('skip') skip = '0') {
    const next = +skip + 3 < SONGS.length ? { skip: +skip + 3 } : undefined;
    return new Page(SONGS.slice(+skip, +skip + 3), { next, first: { skip: undefined }, total: SONGS.length });
  }
  @Get('by-cursor') @Returns([Song]) byCursor(@Query('after') after = '') {
    const items = SONGS.filter(({ id }) => id > +after.replace('a+b/&=%', '')).slice(0, 3);
    return new Page(items, { next: items.length === 3 ? { after: `a+b/&=%${items[2].id}` } : null });
  }
  @Get('all') @Returns([Song]) all() {
    return [];
  }
  @Get(':id') one() {
    return SONGS[0];
  }
  @Post(':id/like') @Action({ deprecated: DEPRECATED }) like() {
    return SONGS[0];
  }
}

describe.each(surroundings)('collections on %s', (platform) => {
  let api: Api;
  beforeAll(async () => void (api = await start(platform, { controllers: [Songs] })));

  async function walk(href: string | undefined): Promise<number[]> {
    if (!href) return [];
    const { _embedded, _links } = (await api.get(href)).json;
    return [..._embedded.item.map(({ id }: Song) => id), ...(await walk(_links.next?.href))];
  }

  it.each([
    '/songs?size=3',
    '/songs/uncounted?size=3',
    '/songs/uncounted?size=7',
    '/songs/by-offset',
    '/songs/by-cursor',
  ])('visits each item once by following next from %s', async (href) =>
    expect(await walk(href)).toEqual([1, 2, 3, 4, 5, 6, 7]),
  );

  it('replaces the page, keeps every other parameter, and shows the declared meta', async () => {
    const { json } = await api.get('/songs?tag=a%26b&page=2&tag=c+d&size=1&only=odd&utm=x');
    const at = (page: number) => ({ href: `/songs?tag=a%26b&tag=c+d&size=1&only=odd&utm=x&page=${page}` });

    expect(json).toMatchObject({ page: 2, size: 1, total: 4, minutes: 12 });
    expect(json).not.toHaveProperty('secret');
    expect(json._links).toMatchObject({ first: at(1), prev: at(1), next: at(3), last: at(4) });
  });

  it('leads back from beyond the last page', async () => {
    const { _links, _embedded } = (await api.get('/songs?page=9')).json;
    expect([_embedded.item, _links.prev.href, _links.next]).toEqual([[], '/songs?page=1', undefined]);
  });

  it('drops a parameter that a link leaves undefined', async () => {
    expect((await api.get('/songs/by-offset?skip=3&x=1')).json._links.first.href).toBe('/songs/by-offset?x=1');
  });

  it('gives a bare array the same document without paging', async () => {
    const { json } = await api.get('/songs/all');
    expect([Object.keys(json), relsOf(json), json._embedded]).toEqual([
      ['$schema', '_links', '_embedded'],
      expect.not.arrayContaining(['first', 'search']),
      { item: [] },
    ]);
  });

  it('describes the query in the search link', async () => {
    const { search } = (await api.get('/songs?only=odd')).json._links;
    const schema = await resolve(api, search.query);

    expect(search.templated).toBe(true);
    expect(/^\/songs\{\?(.*)\}$/.exec(search.href)![1].split(',').sort()).toEqual(['only', 'page', 'size', 'tag*']);
    expect([accepts(schema, { size: 1000 }), accepts(schema, { size: 1001 })]).toEqual([true, false]);
  });

  it.each(['page=0', 'page=x', 'page=1.5', 'page=1&page=2', 'size=1001', 'only=even'])(
    'names the fault in ?%s',
    async (query) => {
      const answer = await api.get(`/songs?${query}`);
      expect([refusal(answer), answer.json.type]).toEqual([`400 ${query.split('=')[0]}`, '/problems/invalid-query']);
    },
  );

  it('tells the author of a lone GET that gives one resource to mark it @Self()', async () => {
    @Hal(Song)
    @Controller('playing')
    class Playing {
      @Get() now() {
        return SONGS[0];
      }
    }
    const { call, logs } = await start(platform, { controllers: [Playing] });
    expect([(await call('GET', '/playing')).status, logs.error]).toEqual([
      500,
      [expect.stringMatching(/Playing.now.*@Self/)],
    ]);
  });

  it('announces a deprecation in the link and in the headers', async () => {
    const { json, headers } = await api.call('POST', '/songs/1/like');

    expect(json._links.like.deprecation).toBe(DEPRECATED.href);
    expect(headers).toMatchObject({ deprecation: '@1735689600', sunset: 'Fri, 01 Jan 2027 00:00:00 GMT' });
    expect(headers.link.match(/rel="\w+"/g)).toEqual(['rel="describedby"', 'rel="invalidates"', 'rel="deprecation"']);
  });
});
