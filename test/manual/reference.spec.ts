import { inspect } from 'node:util';
import { Findings } from '../../libs/server/model/findings.js';
import { settingsFrom } from '../../libs/server/model/settings.js';
import { pageAt, read } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule } from './reference/books.js';

const page = read('docs/reference.md');

function membersOf(file: string, type: string) {
  const [, body] = new RegExp(`interface ${type}\\b[^]*?\\{\\n([^]*?)^\\}`, 'm').exec(read(`libs/server/api/${file}`))!;
  return [...body.matchAll(/^ {2}(\w+)\??[:(]/gm)].map(([, name]) => name);
}

it('shows what start-up makes of the controller', async () => {
  const api = await start('express', { hal: false, imports: [AppModule] });
  const routes = api.logs.log.filter((line) => line.includes('(BooksController.'));
  expect([routes.length, api.logs.warn]).toEqual([3, []]);
  pageAt('docs/reference.md')('routes', api, routes.join('\n'));
});

it.each([
  ['module-options.ts', ['HalModuleOptions', 'EndpointOptions', 'Limits']],
  [
    'decorator-options.ts',
    [...read('libs/server/api/decorator-options.ts').matchAll(/interface (\w+Options)/g)].map(([, type]) => type),
  ],
  ['policy.ts', ['Policy', 'Situation']],
])('names every option in %s', (file, types) => {
  const names = types.flatMap((type) => membersOf(file, type));
  expect(names.length).toBeGreaterThan(types.length);
  expect(names.filter((name) => !new RegExp(`\`(\\w+\\.)?${name}[\`.]`).test(page))).toEqual([]);
});

it('gives the defaults that the module has', () => {
  const { endpoints: _endpoints, limits: _limits, ...defaults } = settingsFrom({}, [], new Findings());
  for (const [name, value] of Object.entries(defaults))
    expect(page.replace(/ +/g, ' ')).toContain(`| \`${name}\` | \`${inspect(value)}\` |`);
});
