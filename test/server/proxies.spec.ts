import { Controller, Get, Post } from '@nestjs/common';
import { IsInt } from 'class-validator';
import { Hal, Page } from 'nestjs-halyard';
import { platforms, start, type Setup } from '../support/start.js';

class Ticket {
  @IsInt() id!: number;
}

let created = 0;

@Hal(Ticket)
@Controller('tickets')
class Tickets {
  @Get() list() {
    return new Page([{ id: 1 }], { page: 1, size: 1, total: 2 });
  }
  @Post() create() {
    return { id: ++created };
  }
  @Get(':id') one() {}
}

const FORWARDED = {
  host: 'inner:3000',
  'x-forwarded-proto': 'https',
  'x-forwarded-host': 'edge.example',
  'x-forwarded-port': '8443',
  'x-forwarded-prefix': '/gate/',
};

describe.each(platforms)('behind a proxy on %s', (platform) => {
  const desk = (setup: Setup = {}) => start(platform, { controllers: [Tickets], ...setup });

  it.each<[string, Setup, string, string]>([
    ['that is not trusted', {}, 'http://inner:3000', ''],
    ['that is trusted', { trustProxy: true }, 'https://edge.example:8443/gate', '/gate'],
    [
      'with baseUrl',
      { trustProxy: true, hal: { baseUrl: 'https://api.example/shop/' } },
      'https://api.example/shop',
      '/shop',
    ],
    ['with absolute hrefs', { hal: { hrefs: 'absolute' } }, 'http://inner:3000', 'http://inner:3000'],
  ])('%s, every URL has the same base', async (_, setup, base, hrefBase) => {
    const api = await desk(setup);
    const { json, headers } = await api.get('/tickets?q=a%20b', FORWARDED);
    const made = await api.call('POST', '/tickets', undefined, FORWARDED);

    expect(json.$schema).toBe(`${base}/schemas/1.0.0/ticket-collection.json`);
    expect(headers.link).toContain(`<${json.$schema}>`);
    expect(json._links.next.href).toBe(`${hrefBase}/tickets?q=a%20b&page=2`);
    expect(json._embedded.item[0]._links.self.href).toBe(`${hrefBase}/tickets/1`);
    expect(made.headers.location).toBe(`${hrefBase}/tickets/${made.json.id}`);
    expect(made.headers.link).toContain(`<${hrefBase}/tickets>; rel="invalidates"`);
    expect((await api.get('/', FORWARDED)).json._links.tickets.href).toBe(`${hrefBase}/tickets`);
  });

  it('refuses headers that make no origin, before anything changes', async () => {
    const api = await desk({ trustProxy: true });
    const before = created;
    const malformed = [
      ...['a"b', 'a/b', 'a b', 'u@a', 'a:99999', '[::', 'a>; rel="x"'].map((host) => ({ host })),
      { 'x-forwarded-host': 'a/b' },
      { 'x-forwarded-proto': 'javascript' },
      { 'x-forwarded-prefix': '//other.example' },
      { 'x-forwarded-prefix': '/a/../b' },
    ];

    for (const headers of malformed) {
      expect([headers, (await api.call('POST', '/tickets', undefined, headers)).json.status]).toEqual([headers, 400]);
    }
    expect(created).toBe(before);
  });

  it('answers each of more hosts than it remembers with its own', async () => {
    const api = await desk();
    for (const host of ['[::1]:8080', ...Array.from({ length: 70 }, (_, index) => `h${index % 50}.example`)]) {
      expect(new URL((await api.get('/tickets', { host })).json._embedded.item[0].$schema).host).toBe(host);
    }
  });
});
