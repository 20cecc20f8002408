import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AlbumsController, queries } from './collections/albums.js';
import { AppModule as Songs } from './collections/songs.js';

const shows = pageAt('docs/collections.md');

it('runs the example of paging', async () => {
  const api = await start('express', { hal: false, imports: [Songs] });
  expect(shows('page', api, await api.get('/songs?genre=jazz&size=1&page=2'))).toBe(200);
});

describe('the albums', () => {
  let api;
  beforeAll(async () => void (api = await start('express', { controllers: [AlbumsController] })));
  const ids = async (url) => (await api.get(url)).json._embedded.item.map(({ id }) => id);

  it('start with no warning', () => expect(api.logs.warn).toEqual([]));

  it('page by cursor and by offset', async () => {
    const { self, first, next } = (await api.get('/albums/feed?after=2')).json._links;
    shows('cursor', api, { json: { self, first, next } });
    expect((await api.get(next.href)).json._links.next).toBeUndefined();
    expect((await api.get('/albums/archive?offset=1')).json._links).toMatchObject({
      prev: { href: '/albums/archive?offset=0' },
      next: { href: '/albums/archive?offset=3' },
    });
  });

  it('have a further member, and lead to another list', async () => {
    const { json } = await api.get('/albums');
    expect(json).toMatchObject({ total: 5, minutes: 200 });
    expect(await ids(json._links.popular.href)).toEqual([1, 2, 3]);
  });

  it('convert single parameters', async () => {
    expect(await ids('/albums/recorded?live=false&since=1957')).toEqual([3, 4, 5]);
    expect((await api.get('/albums/recorded?since=soon')).status).toBe(400);
  });

  it.each([
    ['tag=a', { tag: ['a'] }],
    ['tag[]=a', { tag: ['a'] }],
    ['tag[0]=a', { tag: ['a'] }],
    ['filter[artist]=Ella', { filter: { artist: 'Ella' } }],
    ['sort[0][by]=year&sort[1][by]=title', { sort: [{ by: 'year' }, { by: 'title' }] }],
    ['genre=&text=', { text: '' }],
  ])('read %s', async (query, value) => {
    expect((await api.get(`/albums/matching?${query}`)).status).toBe(200);
    expect(queries.pop()).toEqual(value);
  });

  it.each(['filter[colour]=red', 'text[$ne]=x'])('refuse %s', async (query) => {
    expect((await api.get(`/albums/matching?${query}`)).json).toMatchObject({
      status: 400,
      errors: [{ rule: 'brackets' }],
    });
  });
});
