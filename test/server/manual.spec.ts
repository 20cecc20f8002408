import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { AppModule as Tutorial } from '../manual/app.module.js';
import { borrowEverything } from '../manual/borrow.js';
import { AppModule as FirstScreen } from '../manual/first/books.js';
import { AppModule as Catalogue } from '../manual/languages/catalogue.js';
import { germanClient } from '../manual/languages/client.js';

import { AppModule as Login } from '../manual/permissions/login.js';
import { AppModule as Passport } from '../manual/permissions/passport.js';
import { AppModule as Roles } from '../manual/permissions/roles.js';
import { AppModule as Tenants } from '../manual/permissions/tenants.js';
import { AppModule as Songs } from '../manual/songs.js';
import { AppModule as Tasks } from '../manual/zod/tasks.js';
import { agentOf } from '../support/agent.js';
import { compactJson, excerpt, PAGES, refreshed } from '../support/manual.js';
import '../support/nest-for-commonjs.js';
import { start, type Answer, type Api } from '../support/start.js';

const { AppModule: WithI18n } = await import('../manual/languages/with-i18n.js');

const responses: Record<string, string> = {};
const read = (path: string) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');

function keep(name: string, { origin }: Api, { json, status }: Answer): number {
  responses[name] = `${compactJson(JSON.parse(JSON.stringify(json).replaceAll(origin, 'http://localhost:3000')))}\n`;
  return status;
}

it("runs the README's example", async () => {
  const api = await start('express', { hal: false, imports: [FirstScreen] });
  const lend = async () => (await api.call('POST', '/books/1/lend', { borrower: 'reader@example.com' })).status;
  expect(keep('first-book', api, await api.get('/books/1'))).toBe(200);
  expect([await lend(), await lend()]).toEqual([200, 409]);
});

it('runs the tutorial', async () => {
  const api = await start('express', { hal: false, imports: [Tutorial] });
  const statuses = [
    keep('root', api, await api.get('/')),
    keep('body-schema', api, await api.get('/schemas/1.0.0/create-book.json')),
    keep('refused', api, await api.call('POST', '/books', { title: '', year: 1903 })),
    keep('created', api, await api.call('POST', '/books', { title: 'The Riddle of the Sands', year: 1903 })),
    keep('options', api, await api.call('OPTIONS', '/books')),
    keep('too-long', api, await api.call('POST', '/books/1/lend', { borrower: 'reader@example.com', days: 14 })),
  ];
  expect(statuses).toEqual([200, 200, 400, 201, 200, 400]);
  expect(api.logs.warn).toEqual([]);

  await borrowEverything(api.origin);
  const { json } = await api.call('PATCH', '/books/1', { year: 1904 });
  expect([json.title, json.onLoan, json._links.lend]).toEqual(['The Riddle of the Sands', true, undefined]);
});

it('runs the example of paging', async () => {
  const api = await start('express', { hal: false, imports: [Songs] });
  expect(keep('page', api, await api.get('/songs?genre=jazz&size=1&page=2'))).toBe(200);
});

it.each([WithI18n, Catalogue])('answers in German', async (module) => {
  const api = await start('express', { hal: false, imports: [module] });
  const german = { 'accept-language': 'de' };
  const [note, refused] = [
    await api.get('/notes/1', german),
    await api.call('PATCH', '/notes/1', { text: 'x' }, german),
  ];
  expect([keep('german-note', api, note), keep('german-refusal', api, refused)]).toEqual([200, 400]);
  expect([note.json._links.rewrite.title, refused.json.errors[0].detail]).toEqual([
    'Umschreiben',
    'Mindestens 3 Zeichen.',
  ]);
  expect((await api.get('/notes/1')).json._links.rewrite.title).toBe('Rewrite');

  const own = (await germanClient(api.origin).get('/notes/1')).submit('rewrite', { text: 'x' });
  await expect(own).rejects.toMatchObject({ response: undefined, errors: [{ detail: 'Mindestens 3 Zeichen.' }] });
});

it('shows what an agent reads', async () => {
  const { controllers, providers } = Object.fromEntries(
    ['controllers', 'providers'].map((key) => [key, Reflect.getMetadata(key, Tasks)]),
  );
  const api = await start('express', { hal: { mcp: true }, controllers, providers });
  const agent = await agentOf(api.origin);
  for (const [name, url] of Object.entries({ 'agent-item': '/tasks/1', 'agent-list': '/tasks' })) {
    const { text, isError } = await agent.read({ url });
    // A tag also stands for the port in the schema's URL.
    responses[name] = `${compactJson(JSON.parse(text, (key, value) => (key === 'etag' ? '"…"' : value)))}\n`;
    expect(isError).toBe(false);
  }
});

it('runs the example of zod and Drizzle', async () => {
  const api = await start('express', { hal: false, imports: [Tasks] });
  expect(keep('zod-task', api, await api.get('/tasks/1'))).toBe(200);
  expect(keep('zod-refused', api, await api.call('POST', '/tasks', { title: '', dueAt: 'Friday' }))).toBe(400);

  await api.call('POST', '/tasks', { title: 'Tar the hull', dueAt: '2030-05-01T08:00:00Z', state: 'done' });
  await api.call('PATCH', '/tasks/2', { title: 'Paint the hull' });
  await api.call('POST', '/tasks/1/finish');
  const listed = async (query: string) => (await api.get(`/tasks${query}`)).json._embedded.item;
  expect(await listed('')).toMatchObject([{ title: 'Paint the hull', dueAt: '2030-05-01T08:00:00.000Z' }]);
  expect(await listed('?state=done')).toMatchObject([{ id: 1 }]);
  expect(api.logs.warn).toEqual([]);
});

it('runs the examples of permissions', async () => {
  const open = (module) => start('express', { hal: false, imports: [module] });
  const as = (token: string) => ({ authorization: `Bearer ${token}` });
  const [roles, tenants, passport, login] = [
    await open(Roles),
    await open(Tenants),
    await open(Passport),
    await open(Login),
  ];
  const signedIn = await login.call('POST', '/login', { email: 'reader@example.com', password: 'correct horse' });
  const statuses = [
    keep('roles-list', roles, await roles.get('/issues', as('maintainer'))),
    keep('roles-refused', roles, await roles.call('POST', '/issues/3/close', undefined, as('maintainer'))),
    keep('tenants-archived', tenants, await tenants.get('/boards/3/cards', as('north-member'))),
    keep('passport-anonymous', passport, await passport.get('/articles')),
    keep('passport-author', passport, await passport.get('/articles', as('first-author'))),
    // The token is random.
    keep('login-token', login, { ...signedIn, json: { ...signedIn.json, token: '…' } }),
    keep('login-me', login, await login.get('/me', as(signedIn.json.token))),
  ];
  expect(statuses).toEqual([200, 403, 200, 200, 200, 200, 200]);
});

describe.each(PAGES)('%s', (path) => {
  it('shows the code that runs and the responses that it gives (UPDATE_DOCS=1 rewrites them)', () => {
    const fresh = refreshed(read(path), (source) => {
      const [kind, name] = source.split(': ');
      return kind === 'file' ? excerpt(name) : responses[name];
    });
    if (process.env.UPDATE_DOCS) writeFileSync(path, fresh);
    expect(read(path)).toBe(fresh);
  });

  it('links only to files and headings that exist', () => {
    const anchorsIn = (file: string) =>
      [...read(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    const prose = read(path).replace(/```[^]*?```|`[^`\n]*`/g, '');
    const targets = [...prose.matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, target]) => target);
    const broken = targets.filter((target) => {
      const [name, anchor] = target.split('#');
      const file = name ? join(dirname(path), name) : path;
      return !existsSync(file) || (anchor !== undefined && !anchorsIn(file).includes(anchor));
    });
    expect(broken).toEqual([]);
  });
});

it('has every export in the reference', () => {
  const exported = [...read('libs/server/index.ts').matchAll(/\{([^}]*)\}/g)].flatMap(([, names]) =>
    names.replace(/\btype /g, '').match(/\w+/g)!,
  );
  const reference = read('docs/reference.md');
  expect(exported.filter((name) => !new RegExp(`\`@?${name}\\b`).test(reference))).toEqual([]);
});
