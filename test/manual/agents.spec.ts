import { agentOf } from '../support/agent.js';
import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule as Tasks } from './zod/tasks.js';

const shows = pageAt('docs/agents.md');

it('shows what an agent reads', async () => {
  const { controllers, providers } = Object.fromEntries(
    ['controllers', 'providers'].map((key) => [key, Reflect.getMetadata(key, Tasks)]),
  );
  const api = await start('express', { hal: { mcp: true }, controllers, providers });
  const agent = await agentOf(api.origin);
  for (const [name, url] of Object.entries({ 'agent-item': '/tasks/1', 'agent-list': '/tasks' })) {
    const { text, isError } = await agent.read({ url });
    // A tag also stands for the port in the schema's URL.
    shows(name, api, { json: JSON.parse(text, (key, value) => (key === 'etag' ? '"…"' : value)) });
    expect(isError).toBe(false);
  }
});
