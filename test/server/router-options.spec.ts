import { Controller, Get } from '@nestjs/common';
import express from 'express';
import { agentOf } from '../support/agent.js';
import { BROWSER, explorerRootOf, kennel } from '../support/kennel.js';
import { platforms, start, type Api, type Platform, type Setup } from '../support/start.js';

const MERGE_PATCH = { 'content-type': 'application/merge-patch+json' };
const open = (platform: Platform, setup: Setup = {}) => start(platform, { controllers: [kennel()], ...setup });
const routerOptions = (options: object): Setup => ({ fastify: { routerOptions: options } });

const rewriting = (rewrite: (url: string) => string): Setup => ({
  fastify: { rewriteUrl: ({ url }) => rewrite(url) },
  prepare: (app) =>
    app.getHttpAdapter().getType() === 'express' &&
    app.use((request, _response, next) => ((request.url = rewrite(request.url)), next())),
});
const behindGate = rewriting((url) => url.replace(/^\/gate\/?/, '/'));

/** The server hands its requests to another application, which has this one below `path`. */
async function mounted(path: string, setup?: Setup) {
  const api = await open('express', setup);
  const outer = express().set('trust proxy', setup?.trustProxy ?? false);
  outer.use(path, api.app.getHttpAdapter().getInstance());
  api.app.getHttpServer().removeAllListeners('request').on('request', outer);
  return api;
}

async function expectDogAt(api: Api, url: string, root = '/') {
  const dog = await api.get(url);
  expect((await api.get(dog.json._links.self.href)).json.name).toBe('Rex');
  expect((await api.get(dog.json.$schema)).type).toBe('application/schema+json');
  expect((await api.call('PATCH', url, { name: 'Max' }, MERGE_PATCH)).json.name).toBe('Max');
  expect(Object.keys((await api.call('OPTIONS', url)).json)).toEqual(['get', 'patch']);
  expect(await api.call('PUT', url, '<a/>', { 'content-type': 'text/xml' })).toMatchObject({
    status: 405,
    type: 'application/problem+json',
    headers: { allow: 'GET, HEAD, PATCH, OPTIONS' },
  });
  await expectExplorerAt(api, url, 200, root);
}

async function expectExplorerAt(api: Api, url: string, status: number, root: string) {
  const page = await api.get(url, BROWSER);
  expect([page.status, explorerRootOf(page)]).toEqual([status, root]);
  expect((await api.get(/src="([^"]+)"/.exec(page.text)![1])).status).toBe(200);
  expect((await api.get((await api.get(root)).json._links.dogs.href)).status).toBe(200);
}

describe('a URL that the router lets through', () => {
  it.each<[string, Platform, Setup]>([
    ['/dogs/1/', 'fastify', routerOptions({ ignoreTrailingSlash: true })],
    ['//dogs//1', 'fastify', routerOptions({ ignoreDuplicateSlashes: true })],
    ['/DOGS/1', 'fastify', routerOptions({ caseSensitive: false })],
    ['/Dogs/1/', 'fastify', { fastify: { caseSensitive: false, ignoreTrailingSlash: true } }],
    ['/dogs/1;session=a', 'fastify', routerOptions({ useSemicolonDelimiter: true })],
    ['/d%6Fgs/1', 'fastify', {}],
    ['/DOGS/1/', 'express', {}],
    ...platforms.flatMap((platform): [string, Platform, Setup][] => [
      ['/gate/dogs/1', platform, behindGate],
      // As it is sent, this is an action's URL.
      ['/dogs/2/walk', platform, rewriting((url) => url.replace('/2/walk', '/1'))],
    ]),
  ])('is served in full: %s on %s', async (url, platform, setup) => {
    // On Express, CORS would answer OPTIONS before the middleware has rewritten the URL.
    const cors = platform === 'fastify' || !setup.prepare;
    await expectDogAt(await open(platform, { ...setup, nest: { cors } }), url);
  });

  it('keeps a query that begins with a semicolon out of the path of its links', async () => {
    const api = await open('fastify', routerOptions({ useSemicolonDelimiter: true }));
    const { self, search } = (await api.get('/dogs;name=Rex')).json._links;
    expect([self.href, search.href]).toEqual(['/dogs?name=Rex', '/dogs{?name}']);
  });

  it("leaves a route of the application's to it, in any spelling", async () => {
    @Controller('dogs')
    class Rules {
      @Get('rules') rules() {
        return 'No biting';
      }
    }
    const setup = { ...routerOptions({ caseSensitive: false }), controllers: [Rules, kennel()] };
    for (const platform of platforms)
      expect((await (await open(platform, setup)).get('/dogs/RULES', BROWSER)).text).toBe('No biting');
  });
});

it.each(platforms)('a URL that a strict router refuses is 404 for every method on %s', async (platform) => {
  const strict = express().enable('strict routing').enable('case sensitive routing');
  const api = await open(platform, { express: strict });
  await expectDogAt(api, '/dogs/1');
  for (const url of ['/dogs/1/', '/DOGS/1', '/dogs//1']) {
    for (const method of ['GET', 'PUT', 'OPTIONS']) expect((await api.call(method, url)).status).toBe(404);
    await expectExplorerAt(api, url, 404, '/');
  }
});

describe.each(platforms)('behind a rewrite on %s', (platform) => {
  it('a browser gets the explorer at the root and at a mistyped URL', async () => {
    const api = await open(platform, behindGate);
    await expectExplorerAt(api, '/gate', 200, '/');
    await expectExplorerAt(api, '/gate/dgos', 404, '/');
  });

  it('links have the path of baseUrl once', async () => {
    const api = await open(platform, { ...behindGate, hal: { baseUrl: 'https://example.com/gate' } });
    expect((await api.get('/gate/dogs')).json._links.self.href).toBe('/gate/dogs');
    await expectExplorerAt(api, '/gate/dogs', 200, '/gate/');
  });
});

describe('an Express application that is mounted in another', () => {
  it.each(['', '/api'])('is served in full, with the prefix "%s"', async (prefix) => {
    const api = await mounted('/town', { prepare: (app) => app.setGlobalPrefix(prefix), nest: { cors: true } });
    const [base, root] = [`/town${prefix}`, `/town${prefix || '/'}`];
    await expectDogAt(api, `${base}/dogs/1`, root);
    await expectExplorerAt(api, base, 200, root);
    await expectExplorerAt(api, `${base}/dgos`, 404, root);
    expect((await api.get(`${base}/dogs?name=Rex`)).json._links.self.href).toBe(`${base}/dogs?name=Rex`);
    expect((await api.get(`${base}/openapi.json`)).json.servers).toEqual([{ url: `${api.origin}/town` }]);
    const refusal = await api.call('PATCH', `${base}/dogs/1`, { name: 1 });
    expect((await api.get(refusal.json.type)).type).toBe('text/html');
  });

  it('serves agents', async () => {
    const api = await mounted('/town', { hal: { mcp: true } });
    const agent = await agentOf(`${api.origin}/town`);
    expect((await agent.read()).text).toContain('/town/dogs');
    expect(await agent.read({ url: '/town/dogs/1' })).toMatchObject({
      isError: false,
      text: expect.stringContaining('Rex'),
    });
  });

  it('shows the guards of a loaded resource the whole URL', async () => {
    const canActivate = (context) => context.switchToHttp().getRequest().originalUrl.startsWith('/town/');
    const api = await mounted('/town', { prepare: (app) => app.useGlobalGuards({ canActivate }) });
    expect(Object.keys((await api.call('OPTIONS', '/town/dogs/1')).json)).toEqual(['get', 'patch']);
  });

  it('links below the path that each request came by', async () => {
    const api = await mounted('/:town');
    const selfAt = async (url: string) => (await api.get(url)).json._links.self.href;
    expect([await selfAt('/ely/dogs/1'), await selfAt('/rye/dogs')]).toEqual(['/ely/dogs/1', '/rye/dogs']);
    expect(await selfAt('/\\"{a}/dogs/1')).toMatch(/^\/[%\w]+\/dogs\/1$/);
  });

  it("comes after a proxy's prefix, and gives way to baseUrl", async () => {
    const proxied = await mounted('/town', { trustProxy: true });
    const list = await proxied.get('/town/dogs', { 'x-forwarded-prefix': '/edge' });
    expect(list.json._links.self.href).toBe('/edge/town/dogs');
    const stated = await mounted('/town', { hal: { baseUrl: 'https://example.com/city' } });
    const { _links, _embedded } = (await stated.get('/town/dogs')).json;
    expect([_links.self.href, _embedded.item[0]._links.self.href]).toEqual(['/city/dogs', '/city/dogs/1']);
  });
});
