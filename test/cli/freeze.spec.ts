import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Validate, ValidatorConstraint } from 'class-validator';
import { JSONSchema } from 'nestjs-halyard';
import { GENERATION } from '../../libs/schema/index.js';
import { halyard, scratchFolder } from '../support/command.js';
import { KEY, KeyGuard, marina } from '../support/marina.js';
import { serve } from '../support/plain-server.js';
import { platforms, start } from '../support/start.js';

const FORMAT_1 = 'libs/schema/versions/fixtures/format-1';

@ValidatorConstraint({ name: 'seemly' })
class Seemly {
  validate = (name) => name !== 'Titanic';
}

describe.each(platforms)('releasing an API on %s', (platform) => {
  const release = (version, frozenSchemas?, changes?) =>
    start(platform, { ...marina(changes), hal: { version, frozenSchemas, formats: ['json-ld', 'json-api'] } });

  let folder: string;
  let first: string;
  beforeAll(async () => {
    folder = scratchFolder();
    first = join(folder, '1.0.0');
    const { origin, get } = await release('1.0.0', folder);
    expect((await get('/schemas/1.0.0/boat.json')).headers['cache-control']).toBe('private, max-age=300');
    expect(await halyard('freeze', origin, folder)).toMatchObject({
      status: 0,
      stdout: `Froze version 1.0.0 in ${first}.\n`,
    });
  });

  it('serves the frozen version as immutable, just as it is in the folder', async () => {
    const { origin, get } = await release('1.0.0', folder);
    const { headers, json } = await get('/schemas/1.0.0/boat.json');
    expect(headers['cache-control']).toBe('private, max-age=31536000, immutable');
    expect(json).toEqual(JSON.parse(readFileSync(join(first, 'schemas/boat.json'), 'utf8')));
    expect(await halyard('freeze', origin, folder)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('has not changed'),
    });
    expect((await halyard('diff', first, origin)).stdout).toBe('No changes from 1.0.0 to 1.0.0.\n');
  });

  it('does not start code that contradicts it, and says what changed', async () => {
    await expect(release('1.0.0', folder, { longestName: 40, sailRel: 'depart' })).rejects.toThrow(
      /1\.0\.0 is frozen.*maxLength was 80, and is now 40.*rel sail of \/boats\/\{\} was removed/s,
    );
  });

  it('starts reworded code with a warning, and serves the frozen words', async () => {
    const onName = [JSONSchema({ title: 'On the stern', description: 'As painted.', examples: ['Tern'] })];
    const { get, logs } = await release('1.0.0', folder, { onName });
    expect(logs.warn).toEqual([expect.stringMatching(/name\/title was added: "On the stern".*freeze again/s)]);
    expect((await get('/schemas/1.0.0/new-boat.json')).text).not.toMatch(/stern|painted|Tern/);
  });

  it('does not start with a new rule that only a description names', async () => {
    await expect(release('1.0.0', folder, { onName: [Validate(Seemly)] })).rejects.toThrow(
      /name\/description was added: "The server also checks the rule seemly\."/,
    );
  });

  it('serves a snapshot in the format that the command of 0.1.0 reads', async () => {
    for (const frozenSchemas of [undefined, folder]) {
      const { get } = await release('1.0.0', frozenSchemas);
      expect((await get('/schemas/1.0.0/_snapshot.json')).json).toMatchObject({ format: 1, generation: GENERATION });
    }
  });

  it('serves every file of a folder in format 1, and compares with it', async () => {
    const { origin, get } = await release('2.0.0', FORMAT_1);
    const stored = (file) => JSON.parse(readFileSync(join(FORMAT_1, '1.0.0', file), 'utf8'));
    for (const file of ['note.json', 'r%c3%a9sum%c3%a9.json']) {
      expect((await get(`/schemas/1.0.0/${file}`)).json).toMatchObject(stored(`schemas/${file}`));
    }
    expect((await get('/contexts/1.0.0/note.jsonld')).json).toEqual(stored('contexts/note.jsonld'));
    const { schemas: _schemas, contexts: _contexts, ...rest } = (await get('/schemas/1.0.0/_snapshot.json')).json;
    expect(rest).toEqual({ format: 1, version: '1.0.0', rels: stored('index.json').rels });

    const { stdout } = await halyard('diff', join(FORMAT_1, '1.0.0'), origin, '--json');
    expect(JSON.parse(stdout)).toMatchObject({ breaking: true, generations: { from: 1, to: GENERATION } });
  });

  it('refuses to freeze code that contradicts it', async () => {
    const { origin } = await release('1.0.0', undefined, { longestName: 40 });
    expect(await halyard('freeze', origin, folder)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('is now 40'),
    });
  });

  it('keeps serving it beside a later version, whose breaks diff lists', async () => {
    const { origin, get } = await release('1.1.0', folder, { longestName: 40, sailRel: 'depart' });
    const [old, current] = [await get('/schemas/1.0.0/new-boat.json'), await get('/schemas/1.1.0/new-boat.json')];
    expect([old.json.properties.name.maxLength, current.json.properties.name.maxLength]).toEqual([80, 40]);
    expect([old, current].map(({ headers }) => headers['cache-control'].includes('immutable'))).toEqual([true, false]);
    expect((await get('/contexts/1.0.0/boat.jsonld')).headers['cache-control']).toContain('immutable');

    expect(await halyard('diff', first, origin)).toMatchObject({
      status: 1,
      stdout: [
        'Breaking:',
        '  rel sail of /boats/{}: was renamed to depart',
        '  input new-boat: name: maxLength went from 80 to 40',
        '  input new-boat-json-api: data.attributes.name: maxLength went from 80 to 40',
        '',
        'A major step from 1.0.0 is due. 1.1.0 does not take it; use 2.0.0.\n',
      ].join('\n'),
    });
  });

  it('breaks nothing by moving a controller', async () => {
    const { origin } = await release('1.0.1', folder, { path: 'fleet/boats' });
    const { status, stdout } = await halyard('diff', first, origin, '--json');
    expect([status, JSON.parse(stdout).step]).toEqual([0, { due: 'patch', next: '1.0.1', made: true }]);
  });

  it("breaks only JSON:API's type by renaming a schema", async () => {
    const { origin } = await release('2.0.0', folder, { schemaName: 'vessel' });
    const { changes } = JSON.parse((await halyard('diff', first, origin, '--json')).stdout);
    expect(changes.filter(({ effect }) => ['breaking', 'unjudged'].includes(effect))).toMatchObject([
      { subject: 'output vessel-collection-json-api', message: 'data[].type: gained the value "vessel"' },
      { subject: 'output vessel-json-api', message: 'data.type: gained the value "vessel"' },
    ]);
  });

  it('does not start with a damaged folder', async () => {
    const damaged = scratchFolder();
    await halyard('freeze', (await release('1.0.0')).origin, damaged);
    rmSync(join(damaged, '1.0.0/schemas/boat.json'));
    await expect(release('2.0.0', damaged)).rejects.toThrow(/boat\.json is missing/);
  });

  it('reads a guarded API under a prefix, and not the production that its links name', async () => {
    const production = await serve(() => undefined);
    const { origin } = await start(platform, {
      ...marina(),
      hal: { baseUrl: `${production.origin}/public`, hrefs: 'absolute' },
      prepare: (app) => app.setGlobalPrefix('api').useGlobalGuards(new KeyGuard()),
    });
    const args = ['freeze', `${origin}/api`, scratchFolder()];
    expect(await halyard(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining('answers 403') });
    expect(await halyard(...args, '--header', `X-Api-Key: ${KEY['x-api-key']}`)).toMatchObject({ status: 0 });
    expect(production.received).toEqual([]);
  });
});
