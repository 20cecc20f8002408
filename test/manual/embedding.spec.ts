import { jest } from '@jest/globals';
import { DataSource } from 'typeorm';
import { pageAt } from '../support/manual.js';
import { start } from '../support/start.js';
import { AppModule } from './embedding/issues.js';

const shows = pageAt('docs/embedding.md');

it('embeds what a client asks for', async () => {
  const api = await start('express', { hal: false, imports: [AppModule] });
  expect((await api.get('/issues/1')).json._embedded).toBeUndefined();
  expect(shows('with-assignee', api, await api.get('/issues/1?embed=assignee'))).toBe(200);
  expect(shows('unknown', api, await api.get('/issues/1?embed=reporter'))).toBe(400);
  const { _embedded } = (await api.get('/issues/1?embed=assignee,project.lead')).json;
  expect([_embedded.assignee.name, _embedded.project._embedded.lead.name]).toEqual(['Bosun', 'Skipper']);

  const queries = jest.spyOn(api.app.get(DataSource).logger, 'logQuery');
  const issues = (await api.get('/issues?embed=assignee')).json._embedded.item;
  expect(issues.map((issue) => issue._embedded?.assignee.name)).toEqual(['Bosun', 'Skipper', undefined]);
  expect(issues[2]._links.assignee.href).toBe('/users/9');
  expect(queries).toHaveBeenCalledTimes(1);
});
