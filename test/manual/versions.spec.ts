import { join } from 'node:path';
import { halyard, scratchFolder } from '../support/command.js';
import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { frozen, ordersController } from './versions/orders.js';

const shows = pageAt('docs/versions.md');

it('freezes a version, holds the code to it, and names the next', async () => {
  const [project, home] = [scratchFolder(), process.cwd()];
  const local = (text: string) => text.replaceAll(`${project}/`, '');
  function startFrozen(edits?: object) {
    // The example names its folder relative to the working directory.
    process.chdir(project);
    const starting = start('express', { hal: false, imports: [frozen()], controllers: [ordersController(edits)] });
    return starting.finally(() => process.chdir(home));
  }

  const api = await start('express', { controllers: [ordersController()] });
  const freezing = await halyard('freeze', api.origin, join(project, 'schemas'));
  expect(freezing.status).toBe(0);
  shows('freeze-output', api, local(freezing.stdout));

  const reworded = await startFrozen({ title: 'Basket' });
  const schema = await reworded.get('/schemas/1.0.0/new-order.json');
  expect([schema.json.title, schema.headers['cache-control']]).toEqual([
    'New order',
    expect.stringContaining('immutable'),
  ]);
  shows('reworded-warning', api, local(reworded.logs.warn.find((line) => line.includes('Basket'))));

  const refusal = await startFrozen({ maximum: 10 }).catch((error) => error.message);
  expect(refusal).toContain('1.0.0 is frozen');
  shows('startup-refusal', api, local(refusal));

  const controllers = [ordersController({ maximum: 10, rel: 'revoke', isTracked: true })];
  const next = await start('express', { hal: { version: '1.1.0' }, controllers });
  const diff = (...flags: string[]) => halyard('diff', join(project, 'schemas/1.0.0'), next.origin, ...flags);
  const [text, json] = [await diff(), JSON.parse((await diff('--json')).stdout)];
  expect([text.status, json.step]).toEqual([1, { due: 'major', next: '2.0.0', made: false }]);
  shows('diff-output', next, text.stdout);
  shows('diff-json', next, { json });
});
