import '../support/nest-for-commonjs.js';
import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule as Catalogue } from './languages/catalogue.js';
import { germanClient } from './languages/client.js';

const { AppModule: WithI18n } = await import('./languages/with-i18n.js');
const shows = pageAt('docs/languages.md');

it.each([WithI18n, Catalogue])('answers in German', async (module) => {
  const api = await start('express', { hal: false, imports: [module] });
  const german = { 'accept-language': 'de' };
  const [note, refused] = [
    await api.get('/notes/1', german),
    await api.call('PATCH', '/notes/1', { text: 'x' }, german),
  ];
  expect([shows('german-note', api, note), shows('german-refusal', api, refused)]).toEqual([200, 400]);
  expect([note.json._links.rewrite.title, refused.json.errors[0].detail]).toEqual([
    'Umschreiben',
    'Mindestens 3 Zeichen.',
  ]);
  expect((await api.get('/notes/1')).json._links.rewrite.title).toBe('Rewrite');

  const own = (await germanClient(api.origin).get('/notes/1')).submit('rewrite', { text: 'x' });
  await expect(own).rejects.toMatchObject({ response: undefined, errors: [{ detail: 'Mindestens 3 Zeichen.' }] });
});
