import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule as Login } from './permissions/login.js';
import { AppModule as Passport } from './permissions/passport.js';
import { AppModule as Roles } from './permissions/roles.js';
import { AppModule as Tenants } from './permissions/tenants.js';

const shows = pageAt('docs/permissions.md');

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
    shows('roles-list', roles, await roles.get('/issues', as('maintainer'))),
    shows('roles-refused', roles, await roles.call('POST', '/issues/3/close', undefined, as('maintainer'))),
    shows('tenants-archived', tenants, await tenants.get('/boards/3/cards', as('north-member'))),
    shows('passport-anonymous', passport, await passport.get('/articles')),
    shows('passport-author', passport, await passport.get('/articles', as('first-author'))),
    // The token is random.
    shows('login-token', login, { ...signedIn, json: { ...signedIn.json, token: '…' } }),
    shows('login-me', login, await login.get('/me', as(signedIn.json.token))),
  ];
  expect(statuses).toEqual([200, 403, 200, 200, 200, 200, 200]);
});
