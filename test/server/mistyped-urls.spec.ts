import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { All, Catch, Controller, Module, NotFoundException, Res, VersioningType } from '@nestjs/common';
import { APP_FILTER, HttpAdapterHost } from '@nestjs/core';
import express from 'express';
import { openLibrary } from '../support/library.js';
import { platforms, start, type Answer, type Setup } from '../support/start.js';

const BROWSER = { accept: 'text/html,application/xml;q=0.9,*/*;q=0.8', 'sec-fetch-dest': 'document' };
const OWN = '<h1>Our own page</h1>';

const rootOf = ({ text }: Answer) => /id="explorer" data-root="([^"]*)"/.exec(text)?.[1];
const comparable = ({ status, text, headers: { date, ...headers } }: Answer) => ({ status, text, headers });
const sendOwn = (response) => void response.status(404).type('text/html').send(OWN);

/** Runs once the routes are bound, which is when `ServeStaticModule` adds its handlers. */
function afterRoutes(add: (server: any) => void): Setup {
  const useFactory = ({ httpAdapter }) => ({ onModuleInit: () => add(httpAdapter.getInstance()) });
  @Module({ providers: [{ provide: 'late', inject: [HttpAdapterHost], useFactory }] })
  class Late {}
  return { imports: [Late] };
}

const site = mkdtempSync(join(tmpdir(), 'halyard-site-'));
writeFileSync(join(site, 'index.html'), OWN);
afterAll(() => rmSync(site, { recursive: true }));

describe.each(platforms.flatMap((platform) => ['', '/api'].map((prefix) => [platform, prefix] as const)))(
  'a mistyped URL on %s, with the prefix "%s"',
  (platform, prefix) => {
    const typo = `${prefix}/boks/1?page=2`;
    const open = ({ prepare, hal, ...setup }: Setup = {}) =>
      openLibrary(platform, hal || {}, {
        ...setup,
        prepare: (app) => (app.setGlobalPrefix(prefix), prepare?.(app)),
      });

    it('gives a browser the explorer, with status 404', async () => {
      const api = await open();
      const page = await api.get(typo, BROWSER);
      expect([page.status, page.type, rootOf(page)]).toEqual([404, 'text/html', prefix || '/']);
      expect(page.headers['cache-control']).toBe('no-store');
      expect((await api.get(/src="([^"]+)"/.exec(page.text)[1])).status).toBe(200);
      expect(await api.call('HEAD', typo, undefined, BROWSER)).toMatchObject({ status: 404, type: 'text/html' });
      expect(api.logs.error).toEqual([]);
    });

    it("gives it with status 405 at an action's URL", async () => {
      const page = await (await open()).get(`${prefix}/books/1/lend`, BROWSER);
      expect([page.status, page.headers.allow, rootOf(page)]).toEqual([405, 'POST, OPTIONS', prefix || '/']);
    });

    it("leads to the root of the URL's version", async () => {
      const prepare = (app) => app.enableVersioning({ type: VersioningType.URI, defaultVersion: ['1', '2'] });
      const api = await open({ prepare });
      expect(rootOf(await api.get(`${prefix}/v2/boks`, BROWSER))).toBe(`${prefix}/v2`);
      expect(rootOf(await api.get(`${prefix}/v9/books`, BROWSER))).toBe(`${prefix}/v1`);
    });

    it('answers all else as an application without Halyard does', async () => {
      const plain = await start(platform, { hal: false, prepare: (app) => app.setGlobalPrefix(prefix) });
      const [api, off] = [await open(), await open({ hal: { explorer: false } })];
      const requests: [typeof api, string, string, Record<string, string>][] = [
        [api, 'GET', typo, {}],
        [api, 'GET', typo, { accept: 'application/hal+json' }],
        // Java's default.
        [api, 'GET', typo, { accept: 'text/html, image/gif, image/jpeg, */*; q=0.2' }],
        [api, 'GET', typo, { ...BROWSER, accept: 'application/json' }],
        [api, 'GET', typo, { ...BROWSER, host: 'not a host' }],
        [api, 'POST', typo, BROWSER],
        [off, 'GET', typo, BROWSER],
      ];
      if (prefix) for (const url of ['/', '/about', '/apiary']) requests.push([api, 'GET', url, BROWSER]);
      for (const [server, method, url, headers] of requests) {
        const expected = comparable(await plain.call(method, url, undefined, headers));
        expect(comparable(await server.call(method, url, undefined, headers))).toEqual(expected);
      }
    });

    @Catch(NotFoundException)
    class OwnFilter {
      catch = (_error, host) => sendOwn(host.switchToHttp().getResponse());
    }

    @Controller()
    class CatchAll {
      @All(platform === 'express' ? '*path' : '*') any(@Res() response) {
        sendOwn(response);
      }
    }

    @Module({ controllers: [CatchAll] })
    class Site {}

    @Module({})
    class Pages {
      configure(consumer) {
        consumer.apply((_request, response) => response.writeHead(404).end(OWN)).forRoutes('*path');
      }
    }

    const own: Record<string, Setup> = {
      'exception filter': { prepare: (app) => app.useGlobalFilters(new OwnFilter()) },
      APP_FILTER: { providers: [{ provide: APP_FILTER, useClass: OwnFilter }] },
      'catch-all route': { imports: [Site] },
      middleware: { imports: [Pages] },
      ...(platform === 'express'
        ? {
            'last middleware': afterRoutes((server) => server.use((_request, response) => sendOwn(response))),
            'static files with a fallback': afterRoutes((server) =>
              server
                .use(express.static(site))
                .get('/{*any}', (_request, response) => response.sendFile('index.html', { root: site })),
            ),
          }
        : {
            'fallback route': afterRoutes((server) => server.get('*', (_request, reply) => sendOwn(reply))),
            'not-found handler': {
              prepare: (app) =>
                app
                  .getHttpAdapter()
                  .getInstance()
                  .register(async (scope) => void scope.setNotFoundHandler((_request, reply) => sendOwn(reply)), {
                    prefix: `${prefix}/boks`,
                  }),
            },
          }),
    };

    it.each(Object.keys(own))("is left to the application's %s", async (name) => {
      expect((await (await open(own[name])).get(typo, BROWSER)).text).toBe(OWN);
    });

    it("leaves alone a 404 that the application's route throws", async () => {
      @Controller()
      class Articles {
        @All('boks/:id') one() {
          throw new NotFoundException('No such article');
        }
      }
      @Module({ controllers: [Articles] })
      class Blog {}
      const api = await open({ imports: [Blog] });
      expect((await api.get(typo, BROWSER)).json).toMatchObject({ statusCode: 404, message: 'No such article' });
    });
  },
);
