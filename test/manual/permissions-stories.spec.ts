import { jest } from '@jest/globals';
import { DataSource } from 'typeorm';
import { AppModule as Login } from './permissions/login.js';
import { AppModule as Passport } from './permissions/passport.js';
import { proveOffers } from './permissions/prove.js';
import { AppModule as Roles } from './permissions/roles.js';
import { AppModule as Tenants } from './permissions/tenants.js';
import { excerpt } from '../support/manual.js';
import { platforms, start } from '../support/start.js';

const as = (token: string) => ({ authorization: `Bearer ${token}` });
const offering = (rel: string, { json }) => json._embedded.item.filter(({ _links }) => _links[rel]).map(({ id }) => id);

describe.each(platforms)("the manual's permissions on %s", (platform) => {
  const open = (module) => start(platform, { hal: false, imports: [module] });

  it.each([
    ['roles', 'maintainer', ['close'], Roles],
    ['roles', 'reporter', [], Roles],
    ['tenants', 'north-admin', ['create', 'clear'], Tenants],
    ['tenants', 'north-member', ['create'], Tenants],
    ['Passport', 'first-author', ['create', 'update'], Passport],
    ['Passport', undefined, [], Passport],
    ['login', undefined, [], Login],
  ])('permits what the example of %s offers to %s', async (_name, token, rels, module) => {
    const { app, logs } = await open(module);
    await proveOffers(app, token, rels);
    expect([logs.warn, logs.error]).toEqual([[], []]);
  });

  it('asks for the roles of a whole page in one query', async () => {
    const { app, get } = await open(Roles);
    const queries = jest.spyOn(app.get(DataSource).logger, 'logQuery');
    expect(offering('close', await get('/issues', as('maintainer')))).toEqual([1]);
    // The other two are the handler's.
    expect(queries).toHaveBeenCalledTimes(3);
  });

  it('refuses by role and by state', async () => {
    const { call, get } = await open(Roles);
    const blocked = await call('POST', '/issues/2/close', undefined, as('maintainer'));
    expect([blocked.status, blocked.json.detail]).toEqual([409, 'Blocked by issue 1.']);
    expect((await get('/issues/3', as('reporter'))).status).toBe(403);
    expect(offering('self', await get('/issues', as('reporter')))).toEqual([1, 2]);
  });

  it("gives a tenant's member the answers in the manual's table", async () => {
    const { call, get } = await open(Tenants);
    const rows = [...excerpt('docs/permissions.md').matchAll(/^\| `(GET|POST) (\S+)` +\| (\d+)/gm)];
    expect(rows).toHaveLength(5);
    for (const [, method, url, status] of rows) {
      const answer = await call(
        method,
        url,
        method === 'POST' ? { text: 'Oil the deck' } : undefined,
        as('north-member'),
      );
      expect([method, url, answer.status]).toEqual([method, url, Number(status)]);
    }
    expect(offering('self', await get('/boards', as('south-admin')))).toEqual([4]);
    expect((await get('/boards')).status).toBe(401);
  });

  it('lets only its author change an article, and shows the list to a wrong token', async () => {
    const { call, get } = await open(Passport);
    const change = async (headers) => (await call('PUT', '/articles/2', { title: 'Tides' }, headers)).status;
    expect([await change({}), await change(as('first-author')), await change(as('second-author'))]).toEqual([
      401, 403, 200,
    ]);
    expect(offering('update', await get('/articles', as('second-author')))).toEqual([2]);
    expect(offering('update', await get('/articles', as('wrong')))).toEqual([]);
  });

  it('offers "me" from a login until the logout', async () => {
    const { app, call, get } = await open(Login);
    const login = (password: string) => call('POST', '/login', { email: 'reader@example.com', password });
    expect((await login('wrong')).status).toBe(401);
    const { token } = (await login('correct horse')).json;
    expect((await get('/', as(token))).json._links.me.href).toBe('/me');

    await proveOffers(app, token, ['logout']);

    const { _links } = (await get('/', as(token))).json;
    expect([_links.login.href, _links.me]).toEqual(['/login', undefined]);
  });
});
