import { Controller, Get, Module, VersioningType } from '@nestjs/common';
import { BROWSER, explorerRootOf, kennel } from '../support/kennel.js';
import { platforms, start, type Api, type Setup } from '../support/start.js';

@Controller()
class Welcome {
  @Get() welcome() {
    return 'Welcome';
  }
}

const selfAt = async (api: Api, url: string) => (await api.get(url)).json._links.self.href;

describe.each(platforms)("Halyard's own URLs on %s", (platform) => {
  const open = (setup: Setup = {}) => start(platform, { controllers: [kennel()], ...setup });

  it('answer a wrong method with 405, and OPTIONS with what they allow', async () => {
    const api = await open({ hal: { formats: ['json-ld'] } });
    const { $schema } = (await api.get('/dogs/1')).json;
    const urls = [
      $schema,
      $schema.replace(/[^/]+$/, '_snapshot.json'),
      $schema.replace('/schemas/', '/contexts/') + 'ld',
      '/openapi.json',
      (await api.call('PATCH', '/dogs/1', { name: 1 })).json.type,
      /src="([^"]+)"/.exec((await api.get('/', BROWSER)).text)![1],
    ];
    const headers = { allow: 'GET, HEAD, OPTIONS' };
    for (const url of urls) {
      expect((await api.get(url)).status).toBe(200);
      expect(await api.call('DELETE', url)).toMatchObject({ status: 405, type: 'application/problem+json', headers });
      expect(await api.call('PUT', url, '<a/>', { 'content-type': 'text/xml' })).toMatchObject({
        status: 405,
        headers,
      });
      expect(await api.call('OPTIONS', url)).toMatchObject({ status: 204, headers });
    }
    for (const url of ['/problems/none', '/_explorer/none.js']) expect((await api.call('POST', url)).status).toBe(404);
  });

  describe('under a global prefix that excludes /', () => {
    const excluding =
      (...more: string[]) =>
      (app) =>
        app.setGlobalPrefix('api', { exclude: ['/', ...more] });

    it("have the root at the prefix, and leave the application's own / alone", async () => {
      const api = await open({ controllers: [Welcome, kennel()], prepare: excluding() });
      expect([(await api.get('/', BROWSER)).text, await selfAt(api, '/api')]).toEqual(['Welcome', '/api']);
      expect([(await api.call('PUT', '/')).status, (await api.call('PUT', '/api')).status]).toEqual([404, 405]);
      expect(explorerRootOf(await api.get('/api/dgos', BROWSER))).toBe('/api');
    });

    it('have it at / too, where that is free', async () => {
      const api = await open({ prepare: excluding() });
      expect((await api.get('/')).json).toEqual((await api.get('/api')).json);
      expect([await selfAt(api, '/'), explorerRootOf(await api.get('/', BROWSER))]).toEqual(['/api', '/api']);
      expect(Object.keys((await api.call('OPTIONS', '/')).json)).toEqual(['get']);
    });

    it('meet the middleware that any route there would', async () => {
      @Module({})
      class Gate {
        configure(consumer) {
          consumer.apply((_request, response) => response.writeHead(401).end()).forRoutes('{*path}');
        }
      }
      const api = await open({ imports: [Gate], prepare: excluding() });
      expect((await api.get('/api')).status).toBe(401);
      // On Fastify, Nest binds no wildcard's middleware to an excluded /.
      const plain = await open({ hal: false, controllers: [Welcome], imports: [Gate], prepare: excluding() });
      expect((await api.get('/')).status).toBe((await plain.get('/')).status);
    });

    it('have both for each version', async () => {
      const versioning = { type: VersioningType.URI, defaultVersion: ['1', '2'] };
      const api = await open({ prepare: (app) => excluding()(app).enableVersioning(versioning) });
      for (const url of ['/v2', '/api/v2']) expect(await selfAt(api, url)).toBe('/api/v2');
    });

    it.each([
      ['/', '/api'],
      ['/api', '/'],
    ])('leave %s to a route from main.ts, and have the root at %s', async (taken, root) => {
      const prepare = (app) =>
        excluding()(app)
          .getHttpAdapter()
          .get(taken, (_request, response) => void response.send('Ours'));
      const api = await open({ prepare });
      expect([(await api.get(taken)).text, await selfAt(api, root)]).toEqual(['Ours', root]);
    });

    it('are linked where further exclusions put them', async () => {
      const api = await open({ prepare: excluding('openapi.json', 'schemas/{*rest}') });
      const { $schema, _links } = (await api.get('/api')).json;
      expect([_links['service-desc'].href, new URL($schema).pathname.split('/')[1]]).toEqual([
        '/openapi.json',
        'schemas',
      ]);
      for (const url of [$schema, _links['service-desc'].href])
        expect([(await api.get(url)).status, (await api.call('PUT', url)).status]).toEqual([200, 405]);
    });
  });
});
