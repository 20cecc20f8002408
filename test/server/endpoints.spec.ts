import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import { SetMetadata, UseGuards, type CallHandler, type ExecutionContext } from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { map } from 'rxjs';
import { openLibrary, STAFF } from '../support/library.js';
import { platforms } from '../support/start.js';

const ENDPOINTS = ['/', '/openapi.json', '/schemas/1.0.0/book.json', '/contexts/1.0.0/book.jsonld'];

describe.each(platforms)("Halyard's own endpoints on %s", (platform) => {
  it.each(['getHandler', 'getClass'] as const)('are opened by a mark that a guard reads through %s', async (place) => {
    const canActivate = (context: ExecutionContext) => Reflect.getMetadata('public', context[place]()) === true;
    const endpoints = { decorators: [SetMetadata('public', true)] };
    const api = await openLibrary(platform, { endpoints }, { prepare: (app) => app.useGlobalGuards({ canActivate }) });
    const statuses = await Promise.all([...ENDPOINTS, '/books'].map(async (url) => (await api.get(url)).status));
    expect(statuses).toEqual([200, 200, 200, 200, 403]);
  });

  it('run a guard of their own once', async () => {
    let asked = 0;
    const api = await openLibrary(platform, {
      endpoints: { decorators: [UseGuards({ canActivate: () => ++asked > 0 })] },
    });
    await api.get('/');
    expect(asked).toBe(1);
  });

  it("are neither wrapped nor cached by the application's interceptors", async () => {
    const envelope = {
      intercept: (_context: ExecutionContext, next: CallHandler) => next.handle().pipe(map((data) => ({ data }))),
    };
    const providers = [
      { provide: APP_INTERCEPTOR, useClass: CacheInterceptor },
      { provide: APP_INTERCEPTOR, useValue: envelope },
    ];
    const api = await openLibrary(
      platform,
      { unwrap: ({ data }) => data },
      { imports: [CacheModule.register()], providers },
    );
    for (const url of ENDPOINTS) {
      const [first, second] = [await api.get(url, STAFF), await api.get(url)];
      expect([first.json.data, second.json.data]).toEqual([undefined, undefined]);
      expect(second.headers.etag).toBe(first.headers.etag);
    }
  });
});
