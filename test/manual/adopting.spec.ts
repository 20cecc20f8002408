import '../support/nest-for-commonjs.js';
import { Module, RequestMethod, ValidationPipe } from '@nestjs/common';
import { halyard } from '../support/command.js';
import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule as Configured } from './adopting/configured.js';
import { AppModule as FirstStep } from './adopting/first-step.js';

const { Articles, BearerStrategy, Envelope, staffOnly } = await import('./adopting/existing.js');
const { halModule } = await import('./adopting/options.js');
const controllers = {
  classes: (await import('./adopting/with-classes.js')).ArticlesController,
  zod: (await import('./adopting/with-zod.js')).ArticlesController,
};

const shows = pageAt('docs/adopting.md');
const hal = { accept: 'application/hal+json' };
const as = (role: string) => ({ authorization: `Bearer ${role}` });

function open(kind: string) {
  @Module({ controllers: [controllers[kind]], providers: [Articles, BearerStrategy] })
  class ArticlesModule {
    configure(consumer) {
      consumer.apply(staffOnly).forRoutes({ path: 'articles/:id', method: RequestMethod.DELETE });
    }
  }
  return start('express', {
    hal: false,
    imports: [halModule(), ArticlesModule],
    prepare: (app) => {
      app.useGlobalInterceptors(new Envelope());
      if (kind === 'classes') app.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true }));
    },
  });
}

it('serves a root after the first step', async () => {
  const api = await start('express', { hal: false, imports: [FirstStep] });
  expect(shows('first-root', api, await api.get('/hal'))).toBe(200);
  expect(api.logs.warn).toEqual([expect.stringContaining('[no-resources]')]);
});

describe.each(['classes', 'zod'])('an API with %s', (kind) => {
  let api;
  beforeAll(async () => void (api = await open(kind)));

  it('starts with no warning', () => expect(api.logs.warn).toEqual([]));

  it('answers a released client as before', async () => {
    expect(shows('plain-article', api, await api.get('/articles/1'))).toBe(200);
    const refused = await api.call('PATCH', '/articles/1', { title: '' }, as('author'));
    expect([refused.type, refused.json.statusCode]).toEqual(['application/json', 400]);
    const message = kind === 'zod' ? 'title: Too small' : 'title must be longer';
    expect(refused.json.message).toEqual([expect.stringContaining(message)]);
  });

  it('sends only what is declared, and offers each caller their own actions', async () => {
    expect(shows('hal-article', api, await api.get('/articles/1', hal))).toBe(200);
    expect(shows('staff-article', api, await api.get('/articles/1', { ...hal, ...as('staff') }))).toBe(200);
    const { json } = await api.get('/articles/1', { ...hal, ...as('author') });
    expect(Object.keys(json._links)).toEqual(['self', 'update']);
  });

  it('takes a page out of its envelope', async () => {
    const { json } = await api.get('/articles', hal);
    expect(json).toMatchObject({ page: 1, size: 20, total: 1, _embedded: { item: [{ id: 1 }] } });
  });

  it('writes a default in a PATCH only for a released client', async () => {
    const patch = (headers) => api.call('PATCH', '/articles/1', { title: 'Reefing' }, { ...headers, ...as('author') });
    expect((await patch(hal)).json).toMatchObject({ title: 'Reefing', status: 'published' });
    expect((await patch({})).json.data.status).toBe('draft');
  });

  it('publishes the rules of its bodies', async () => {
    const { json } = await api.get('/schemas/1.0.0/article-change.json');
    expect(json.properties.title).toEqual({ type: 'string', minLength: 1 });
  });

  it('passes both checks', async () => {
    const check = (...args) => halyard('check', `${api.origin}/hal`, '-H', 'Authorization: Bearer staff', ...args);
    const [read, acted] = [await check(), await check('--act')];
    expect([read.status, acted.status]).toEqual([0, 0]);
    shows('checked', api, read.stdout);
    shows('acted', api, acted.stdout);
  }, 60_000);
});

it('links through a proxy', async () => {
  process.env.PUBLIC_URL = 'https://example.com/blog';
  const api = await open('classes').finally(() => delete process.env.PUBLIC_URL);
  expect(shows('proxied', api, await api.get('/articles/1', hal))).toBe(200);
});

it('takes its options from a provider', async () => {
  const api = await start('express', { hal: false, imports: [Configured] });
  expect((await api.get('/hal')).json._links.self.href).toBe('/blog/hal');
});
