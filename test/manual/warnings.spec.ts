import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule, NotesController } from './warnings/notes.js';

it('shows a warning, which can stop start-up or be turned off', async () => {
  const controllers = [NotesController];
  const api = await start('express', { controllers });
  expect(api.logs.warn).toEqual([expect.stringMatching(/\[unlisted-guard\]$/)]);
  pageAt('docs/warnings.md')('warning', api, api.logs.warn[0].replace('. Add', '.\nAdd'));

  await expect(start('express', { controllers, hal: { warnings: { '*': 'stop' } } })).rejects.toThrow(api.logs.warn[0]);
  expect((await start('express', { hal: false, imports: [AppModule] })).logs.warn).toEqual([]);
});
