import { kennel } from '../support/kennel.js';
import { platforms, start } from '../support/start.js';

describe.each(platforms)('on %s', (platform) => {
  it('If-Unmodified-Since counts in each of the three formats, and in no other', async () => {
    const api = await start(platform, { controllers: [kennel()] });
    const statuses = {
      'Tue, 04 Mar 2025 17:05:09 GMT': 200,
      'Tue, 04 Mar 2025 17:05:08 GMT': 412,
      'Tuesday, 04-Mar-25 17:05:08 GMT': 412,
      'Thursday, 01-Jan-60 00:00:00 GMT': 200,
      'Tue Mar  4 17:05:09 2025': 200,
      'Tue Mar  4 17:05:08 2025': 412,
      'Thu, 01 Jan 1970 00:00:00 GMT': 412,
      '2001-01-01': 200,
      'draft 3': 200,
    };
    for (const [date, status] of Object.entries(statuses))
      expect([date, (await api.call('PATCH', '/dogs/1', {}, { 'if-unmodified-since': date })).status]).toEqual([
        date,
        status,
      ]);
  });

  it('a sunset may be on the day of the deprecation, and not before it', async () => {
    const until = (sunset: string) =>
      start(platform, { controllers: [kennel({ since: '2030-05-02', sunset, href: '/why' })] });
    expect((await (await until('2030-05-02')).call('POST', '/dogs/1/walk')).headers.sunset).toBe(
      'Thu, 02 May 2030 00:00:00 GMT',
    );
    await expect(until('2030-05-01')).rejects.toThrow(
      /Dogs\.walk: deprecated has its sunset, 2030-05-01.*before its since, 2030-05-02.*\s+Give since/,
    );
  });

  it.each([
    ['/notes/walks', {}, '/town/notes/walks'],
    ['notes/walks#why', {}, '/town/notes/walks#why'],
    ['/notes', { hrefs: 'absolute' }, 'https://example.com/town/notes'],
    ['https://example.org/notes', {}, 'https://example.org/notes'],
    ['//example.org/notes', {}, '//example.org/notes'],
  ] as const)('the deprecation at %s, with %j, leads to %s', async (href, options, expected) => {
    const hal = { baseUrl: 'https://example.com/town', ...options };
    const api = await start(platform, { controllers: [kennel({ since: '2025-01-01', href })], hal });
    expect((await api.get('/dogs/1')).json._links.walk.deprecation).toBe(expected);
    expect((await api.call('POST', '/dogs/1/walk')).headers.link).toContain(`<${expected}>; rel="deprecation"`);
  });
});
