import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { BasketsController, CardsController, forStaff, StaffController, UsersController } from './responses/users.js';

const shows = pageAt('docs/responses.md');

it('sends what the classes declare', async () => {
  const api = await start('express', {
    controllers: [UsersController, StaffController, BasketsController, CardsController],
  });
  const [user, ofStaff, basket, card] = await Promise.all(
    ['/users/1', '/staff/newest-user', '/baskets/1', '/cards/1'].map((url) => api.get(url)),
  );
  shows('user', api, user);
  shows('basket', api, basket);
  shows('card', api, card);
  shows('user-schema', api, await api.get(user.json.$schema));
  expect(Object.keys(user.json)).toEqual(['$schema', 'id', 'display_name', 'bio', '_links']);
  expect(ofStaff.json.email).toBe('skipper@example.com');
  expect(basket.json.lines).toEqual([{ item: 'Kettle' }]);
  expect(card.json).toMatchObject({ number: '•••• 4242', blocked: true });
  expect(api.logs.warn).toEqual([]);
});

it('gives a schema with no application', () => {
  expect(forStaff.required).toContain('email');
});
