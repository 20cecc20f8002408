import { agentOf } from '../support/agent.js';
import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule } from './agents/app.module.js';

const shows = pageAt('docs/agents.md');

it('shows what an agent reads and does', async () => {
  const api = await start('express', { hal: false, imports: [AppModule] });
  const agent = await agentOf(api.origin);
  function shown(name: string, result: any) {
    // A tag also stands for the port in the schema's URL.
    shows(name, api, { json: JSON.parse(result.text, (key, value) => (key === 'etag' ? '"…"' : value)) });
    return result;
  }
  const close = (url: string) => agent.act({ url, rel: 'close', body: { resolution: 'fixed' } });

  expect(shown('agent-item', await agent.read({ url: '/issues/2' })).text).toContain('Blocked by issue 1.');
  expect(shown('agent-list', await agent.read({ url: '/issues' })).items.rows).toHaveLength(2);
  expect(shown('agent-describe', await agent.describe({ url: '/issues/1', rel: 'close' })).text).toContain('declined');
  expect(shown('agent-refused', await close('/issues/2')).isError).toBe(true);
  expect(shown('agent-act', await close('/issues/1')).isError).toBe(false);
  expect((await api.get('/issues/1')).json.state).toBe('closed');
});
