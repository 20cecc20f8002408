// A frozen application meets another release of Halyard. The library in this process is told that it is of generation 7.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import * as generation from '../../libs/schema/versions/generation.js';
import { halyard, scratchFolder } from '../support/command.js';

jest.unstable_mockModule('../../libs/schema/versions/generation.js', () => ({ ...generation, GENERATION: 7 }));
const { diff } = await import('../../libs/cli/commands/diff.js');
const { freeze } = await import('../../libs/cli/commands/freeze.js');
const { marina } = await import('../support/marina.js');
const { platforms, start } = await import('../support/start.js');

const read = (file) => JSON.parse(readFileSync(file, 'utf8'));
const edit = (file, change) => writeFileSync(file, JSON.stringify(change(read(file))));

describe.each(platforms)('another release of Halyard on %s', (platform) => {
  const release = (version, frozenSchemas?, changes?) =>
    start(platform, { ...marina(changes), hal: { version, frozenSchemas, formats: ['json-ld'] } });

  let unfrozen: string;
  beforeAll(async () => ({ origin: unfrozen } = await release('1.0.0')));

  /** The folder of a release that wrote this index, and whose generator left a name's length out if `differs`. */
  async function frozenBy(index: object, differs = true) {
    const folder = scratchFolder();
    const version = join(folder, '1.0.0');
    await freeze.run([unfrozen, folder], {}, {});
    edit(join(version, 'index.json'), (written) => ({ ...written, generation: undefined, ...index }));
    if (differs) {
      edit(join(version, 'schemas/new-boat.json'), (schema) => {
        delete schema.properties.name.maxLength;
        return schema;
      });
    }
    return { folder, version };
  }

  it("records the API's generation, not the command's", async () => {
    const folder = scratchFolder();
    await halyard('freeze', unfrozen, folder);
    expect(read(join(folder, '1.0.0/index.json'))).toMatchObject({ format: 2, generation: 7 });
  });

  describe.each([
    [{ format: 1 }, 1],
    [{ generation: 6 }, 6],
  ])('after an upgrade from %j', (index, earlier) => {
    it('starts in silence if nothing differs', async () => {
      expect((await release('1.0.0', (await frozenBy(index, false)).folder)).logs.warn).toEqual([]);
    });

    it('warns of a differing schema, serves the frozen one, and checks requests by the code', async () => {
      const { folder, version } = await frozenBy(index);
      const { logs, get, call } = await release('1.0.0', folder);
      expect(logs.warn).toEqual([
        expect.stringMatching(/earlier release.*maxLength was added: 80.*Raise the version and freeze again/s),
      ]);
      const { json, headers } = await get('/schemas/1.0.0/new-boat.json');
      expect(json).toEqual(read(join(version, 'schemas/new-boat.json')));
      expect(headers['cache-control']).toContain('immutable');
      expect((await call('POST', '/boats', { name: 'a'.repeat(81), ownerId: 1 })).status).toBe(400);
    });

    it('serves a schema that the folder lacks from the code, and lets nobody keep that for good', async () => {
      const { folder, version } = await frozenBy(index, false);
      rmSync(join(version, 'schemas/problem-details.json'));
      edit(join(version, 'index.json'), (written) => (delete written.schemas['problem-details'], written));
      const { json, headers } = await (await release('1.0.0', folder)).get('/schemas/1.0.0/problem-details.json');
      expect([json.title, headers['cache-control']]).toEqual(['Problem', 'private, max-age=300']);
      expect((await (await release('1.1.0', folder)).get('/schemas/1.0.0/problem-details.json')).status).toBe(404);
    });

    it('does not start with a changed rel', async () => {
      const { folder } = await frozenBy(index);
      await expect(release('1.0.0', folder, { sailRel: 'depart' })).rejects.toThrow(/rel sail of .* was removed/);
    });

    it('never freezes over the version, and says why it may differ', async () => {
      const { folder, version } = await frozenBy(index);
      const before = read(join(version, 'index.json'));
      expect(await freeze.run([unfrozen, folder], {}, {})).toMatchObject({
        failed: true,
        lines: expect.arrayContaining([expect.stringContaining(`generation ${earlier} and the API of 7`)]),
      });
      expect(read(join(version, 'index.json'))).toEqual(before);
    });

    it('does not let the frozen files pass for the code', async () => {
      const { folder, version } = await frozenBy(index);
      const { origin } = await release('1.0.0', folder);
      expect(await freeze.run([origin, folder], {}, {})).toMatchObject({
        failed: false,
        lines: [expect.any(String), expect.stringContaining('Raise the version and freeze again')],
      });
      expect((await diff.run([version, origin], {}, {})).lines).toEqual([
        'No changes from 1.0.0 to 1.0.0.',
        expect.stringContaining('its code may differ'),
      ]);
    });

    it('is held to its schemas again once the version is raised and frozen', async () => {
      const { folder, version } = await frozenBy(index);
      const { origin, logs } = await release('2.0.0', folder);
      expect(logs.warn).toEqual([]);
      const { failed, lines } = await diff.run([version, origin], {}, {});
      expect([failed, lines.at(-1)]).toEqual([true, expect.stringContaining(`generation ${earlier} and 2.0.0 of 7`)]);

      expect((await freeze.run([origin, folder], {}, {})).lines).toHaveLength(1);
      await expect(release('2.0.0', folder, { longestName: 40 })).rejects.toThrow(/code now differs/);
    });
  });

  it('keeps the warning short when every schema differs', async () => {
    const { folder, version } = await frozenBy({ format: 1 }, false);
    const files = readdirSync(join(version, 'schemas'));
    for (const file of files) edit(join(version, 'schemas', file), (schema) => ({ ...schema, a: 1, b: 2 }));
    const [warning] = (await release('1.0.0', folder)).logs.warn;
    expect(warning.match(/was removed/g)).toHaveLength(10);
    expect(warning).toContain(`and ${files.length * 2 - 10} more`);
  });

  describe('after a downgrade', () => {
    it('starts if nothing differs', async () => {
      expect((await release('1.0.0', (await frozenBy({ generation: 8 }, false)).folder)).logs.warn).toEqual([]);
    });

    it('does not run a version whose schemas it cannot give, but serves it beside another', async () => {
      const { folder, version } = await frozenBy({ generation: 8 });
      await expect(release('1.0.0', folder)).rejects.toThrow(/later release.*maxLength.*Upgrade nestjs-halyard/s);
      const { get } = await release('1.1.0', folder);
      expect((await get('/schemas/1.0.0/new-boat.json')).json).toEqual(read(join(version, 'schemas/new-boat.json')));
    });

    it('does not start with a folder in a later format', async () => {
      const { folder } = await frozenBy({ format: 3 }, false);
      await expect(release('1.1.0', folder)).rejects.toThrow(/format 3.*Upgrade nestjs-halyard/);
    });
  });
});
