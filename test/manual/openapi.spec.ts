import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { LibraryModule } from './formats/library.js';
import { hal, serveSwagger } from './openapi/setup.js';

const shows = pageAt('docs/openapi.md');

it('describes the routes, with a security scheme, and beside swagger', async () => {
  const api = await start('express', { hal: false, imports: [hal, LibraryModule], prepare: serveSwagger });
  const { json } = await api.get('/openapi.json');
  const { operationId, summary, requestBody, responses } = json.paths['/books/{id}'].patch;
  shows('rename-operation', api, { json: { operationId, summary, requestBody } });
  expect(responses['200'].content).toHaveProperty(['application/hal+json']);
  expect([json.security, json.components.securitySchemes.bearer.scheme]).toEqual([[{ bearer: [] }], 'bearer']);

  const merged = (await api.get('/docs-json')).json;
  expect(merged.openapi).toMatch(/^3\.1/);
  expect(merged.paths['/books/{id}'].patch.responses['200'].content).toHaveProperty(['application/hal+json']);
  expect(merged.components.securitySchemes).toHaveProperty('bearer');
});
