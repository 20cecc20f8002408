import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { HalModule, type HalModuleOptions } from 'nestjs-halyard';
import { checkApi } from 'nestjs-halyard/testing';
import { KEY, KeyGuard, marina } from '../support/marina.js';
import { serve } from '../support/plain-server.js';
import { platforms, start } from '../support/start.js';

const SOUND = { findings: [], unchecked: [], actions: 1 + 25 * 2 + 13 };

describe.each(platforms)('checkApi on %s', (platform) => {
  it.each([
    {},
    { inline: true, hrefs: 'absolute' },
    { plainJson: 'untouched' },
    { formats: ['hal-forms', 'json-ld', 'json-api'] },
  ] as HalModuleOptions[])('finds nothing in a sound application, with %j', async (hal) => {
    const { app, get, logs } = await start(platform, { ...marina(), hal });
    expect(await checkApi(app)).toMatchObject(SOUND);
    expect(logs.error).toEqual([]);
    expect((await get('/')).status).toBe(200);
  });

  it('finds a relation to something that is gone', async () => {
    const { origin } = await start(platform, marina({ ownerId: 9 }));
    expect((await checkApi(origin)).findings).toMatchObject([{ kind: 'dead-link', url: `${origin}/owners/9` }]);
  });

  it('leaves an application that was not listening as it was', async () => {
    @Module({ imports: [HalModule.forRoot()], ...marina() })
    class App {}
    const options = { logger: false, abortOnError: false } as const;
    const app = await (platform === 'fastify'
      ? NestFactory.create(App, new FastifyAdapter(), options)
      : NestFactory.create(App, options));
    try {
      expect(await checkApi(app)).toMatchObject(SOUND);
      expect(app.getHttpServer().listening).toBe(false);
      await app.listen(0, '127.0.0.1');
      expect((await fetch(await app.getUrl())).status).toBe(200);
    } finally {
      await app.close();
    }
  });

  it.each(['relative', 'absolute'] as const)(
    'checks it behind a guard, a prefix and a baseUrl, with %s hrefs',
    async (hrefs) => {
      const production = await serve(() => undefined);
      const { app } = await start(platform, {
        ...marina(),
        hal: { baseUrl: `${production.origin}/public`, hrefs },
        prepare: (app) => app.setGlobalPrefix('api').useGlobalGuards(new KeyGuard()).enableCors(),
      });
      expect(await checkApi(app, { path: '/api', headers: KEY })).toMatchObject(SOUND);
      expect(production.received).toEqual([]);
    },
  );
});
