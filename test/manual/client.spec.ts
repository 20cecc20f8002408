import { formatWithOptions } from 'node:util';
import { jest } from '@jest/globals';
import { createClient } from 'nestjs-halyard/client';
import { pageAt } from '../support/manual.js';
import { start, type Api } from '../support/start.js';
import * as tasks from './client/tasks.js';
import { firstIssues, TrackerModule } from './client/tracker.js';

const shows = pageAt('docs/client.md');
let api: Api;
beforeAll(async () => (api = await start('express', { imports: [TrackerModule] })));
beforeEach(() => void api.app.get('issues').splice(0, Infinity, ...firstIssues()));

async function open(options?: object) {
  const client = createClient(api.origin, options);
  const root = await client.root();
  return { client, root, issues: await root.follow('issues') };
}

async function printedBy(task: () => Promise<void>) {
  const lines: string[] = [];
  const log = jest.spyOn(console, 'log').mockImplementation((...values) => {
    lines.push(formatWithOptions({ breakLength: 110 }, ...values));
  });
  await task().finally(() => log.mockRestore());
  return lines.join('\n');
}

it('closes the issues that may be closed', async () => {
  shows('first-output', api, await printedBy(() => tasks.closeAll(api.origin, 'token')));
  expect(api.app.get('issues').map(({ state }) => state)).toEqual(['closed', 'open']);
});

it.each<[string, (opened: any) => Promise<void>, RegExp]>([
  ['refusal-output', ({ issues }) => tasks.handleRefusal(issues), /^400.*minLength/s],
  ['why-output', ({ client }) => tasks.askWhy(client), /^Blocked by issue 1/],
  ['filter-output', ({ root }) => tasks.filter(root), /state=open.*mast.*sail/s],
  ['embed-output', ({ root }) => tasks.embed(root), /Ann.*Ben/s],
  ['stale-output', ({ client }) => tasks.writeFromStaleCopy(client), /^412$/],
  ['validate-output', ({ issues }) => tasks.validate(issues, {}), /^#\/title: /],
])('prints %s', async (name, task, expected) => {
  const opened = await open();
  const printed = await printedBy(() => task(opened));
  expect(printed).toMatch(expected);
  shows(name, api, printed);
});

it.each<[string, (opened: any) => Promise<void>]>([
  ['a named key', ({ issues }) => tasks.retry(issues)],
  ['one request', ({ client, issues }) => tasks.sendTwice(client, issues)],
])('creates one issue when an answer is lost, with %s', async (_, task) => {
  let posts = 0;
  async function losingFirstAnswer(url: string, init: RequestInit) {
    const response = await fetch(url, init);
    if (init.method === 'POST' && ++posts === 1) throw new TypeError('fetch failed');
    return response;
  }
  await task(await open({ fetch: losingFirstAnswer }));
  expect([posts, api.app.get('issues').length]).toEqual([2, 3]);
});

it('acts on a resource that was kept as JSON, with its tag', async () => {
  const { client } = await open();
  const stale = await client.get('/issues/1');
  const fresh = await stale.submit('take');
  await expect(tasks.keepAsJson(client, stale)).rejects.toMatchObject({ status: 412 });
  await tasks.keepAsJson(client, fresh);
  expect((await api.get('/issues/1')).json.state).toBe('closed');
});
