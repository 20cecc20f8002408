import { checkApi } from 'nestjs-halyard/testing';
import { halyard } from '../support/command.js';
import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { describeChecks } from './commands/checks.js';
import { PayoutsController } from './commands/payouts.js';
import { PinsController, PinsModule } from './commands/pins.js';

const shows = pageAt('docs/commands.md');
const api = await start('express', { imports: [PinsModule] });
const pinOn = (boardId: number) => void (api.app.get(PinsController).pins = [{ id: 1, text: 'Tide at six', boardId }]);
beforeEach(() => pinOn(1));

it('finds a link to a board that is gone', async () => {
  pinOn(7);
  const { status, stdout } = await halyard('check', `${api.origin}/`, '-H', 'Authorization: Bearer token');
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^dead-link/)]);
  shows('dead-link', api, stdout);
});

it('finds an action that middleware refuses', async () => {
  const { status, stdout } = await halyard('check', `${api.origin}/`, '--act');
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^refused-action/)]);
  shows('refused-action', api, stdout);
});

describeChecks(api.app, 'token');

it('makes a body from an example', async () => {
  const { app } = await start('express', { controllers: [PayoutsController] });
  expect((await checkApi(app, { act: true })).taken).toMatchObject([{ rel: 'pay_out' }]);
});
