import { once } from 'node:events';
import { createServer } from 'node:http';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GENERATION } from '../../libs/schema/index.js';
import { finish, halyard, scratchFolder, start } from '../support/command.js';
import { harbour, root, serveHarbour } from '../support/faulty-server.js';
import { problem, serve } from '../support/plain-server.js';

const FROZEN = 'libs/schema/versions/fixtures/format-1/1.0.0';

const snapshot = (version, maxLength) => ({
  format: 1,
  generation: GENERATION,
  version,
  schemas: { boat: { direction: 'input', schema: { type: 'object', properties: { name: { maxLength } } } } },
  rels: { root: { launch: { method: 'POST', body: 'boat' } } },
  contexts: {},
});
const running = async (body) =>
  (await serveHarbour({ '/': root({ 'service-meta': { href: '/meta' } }), '/meta': { body } })).origin;

const oneLine = (text) => ({
  status: 2,
  stdout: '',
  stderr: expect.stringMatching(new RegExp(`^halyard: .*${text}.*\n$`)),
});

describe('halyard', () => {
  it.each([['--help'], ['check', '--help'], ['freeze', '-h'], ['help', 'diff']].map((args) => [args]))(
    '%j explains itself',
    async (args) => {
      expect(await halyard(...args)).toEqual({
        status: 0,
        stdout: expect.stringMatching(/^Usage:.*--header.*--json/s),
        stderr: '',
      });
    },
  );

  it.each([
    ['Start with a command', ['constructor']],
    ['Usage: halyard freeze URL FOLDER', ['freeze', 'x']],
    ['no option --limit', ['diff', 'a', 'b', '--limit', '3']],
    ['--header takes a value', ['check', 'x', '--header']],
    ['--limit takes a whole number', ['check', 'x', '--limit', '0']],
    ['--timeout takes a number', ['check', 'x', '--timeout', 'soon']],
    [String.raw`not an http\(s\) URL`, ['diff', 'localhost:3000', FROZEN]],
    ['does not exist', ['diff', FROZEN, 'no/such/folder']],
  ])('says "%s"', async (text, args) => expect(await halyard(...args)).toEqual(oneLine(text)));

  it('never repeats a secret', async () => {
    const { origin } = await serveHarbour();
    for (const args of [
      [origin, '-H', 'Bearer s3cret'],
      [origin, '-H', 'Key: s3\ncret'],
      [origin.replace('//', '//me:s3cret@')],
    ]) {
      const result = await halyard('check', ...args);
      expect(result).toEqual(oneLine('header'));
      expect(result.stderr).not.toContain('s3');
    }
  });

  it('says in one line that a URL cannot be reached', async () => {
    const server = createServer();
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${(server.address() as any).port}`;
    await once(server.close(), 'close');
    for (const args of [
      ['check', url],
      ['freeze', url, scratchFolder()],
      ['diff', FROZEN, url, '--json'],
    ]) {
      expect(await halyard(...args)).toEqual(oneLine('cannot be reached .*ECONNREFUSED'));
    }
  });

  it('keeps its exit status when nobody reads its output', async () => {
    const child = start('check', (await serveHarbour({ '/boats': undefined })).origin);
    child.stdout.destroy();
    expect(await finish(child)).toMatchObject({ status: 1, stderr: expect.not.stringContaining('EPIPE') });
  });
});

describe('halyard check', () => {
  it('sends its headers, shows progress on stderr and exits 0', async () => {
    const { origin } = await serve((request) =>
      request.headers.authorization === 'Basic a:b' && request.headers.tenant === '7'
        ? harbour()(request)
        : problem(401, 'No'),
    );
    expect(await halyard('check', origin, '--header', 'Authorization: Basic a:b', '-H', 'Tenant:7')).toEqual({
      status: 0,
      stdout: 'Checked 3 pages, 4 documents, 4 schemas and 1 action: no findings.\n',
      stderr: `[1] GET ${origin}/schemas/root\n`,
    });
  });

  it("exits 1 on a finding, and keeps the server's words as text", async () => {
    const rel = 'a\x1b[2J\n\u202eb';
    const { origin } = await serveHarbour({ '/': root({ [rel]: { href: '/gone' } }) });
    expect(await halyard('check', origin)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(`dead-link: ${origin}/gone\n  The link "a\\u001b[2J \\u202eb" in`),
    });
    const { status, stdout } = await halyard('check', origin, '--json');
    expect([status, JSON.parse(stdout).findings[0].message]).toEqual([1, expect.stringContaining(rel)]);
  });
});

describe('halyard freeze', () => {
  it('writes a version once, also when several run together, and then refuses other content', async () => {
    const [url, folder] = [await running(snapshot('1.0.0', 80)), join(scratchFolder(), 'new', 'schemas')];
    const runs = await Promise.all([1, 2, 3].map(() => halyard('freeze', url, folder, '--json')));
    expect(runs.map(({ status, stdout }) => `${status} ${JSON.parse(stdout).outcome}`).sort()).toEqual([
      '0 frozen',
      '0 unchanged',
      '0 unchanged',
    ]);
    expect(readdirSync(folder)).toEqual(['1.0.0']);

    expect(await halyard('freeze', await running(snapshot('1.0.0', 40)), folder)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('schema boat: #/properties/name/maxLength was 80, and is now 40'),
    });
  });

  it.each([
    ['is not semver', snapshot('../1.0.0', 80)],
    ['is in format 2', { format: 2 }],
    ['generation must be integer', { ...snapshot('1.0.0', 80), generation: 'next' }],
    ['has no format number', []],
  ])('writes nothing for a snapshot that %s', async (text, body) => {
    const folder = scratchFolder();
    expect(await halyard('freeze', await running(body), join(folder, 'schemas'))).toEqual(oneLine(text));
    expect(readdirSync(folder)).toEqual([]);
  });

  it('says when the API is not one of ours, or the folder is a file', async () => {
    const file = join(scratchFolder(), 'file');
    writeFileSync(file, '');
    expect(await halyard('freeze', (await serveHarbour()).origin, file)).toEqual(oneLine('no "service-meta" link'));
    expect(await halyard('freeze', await running(snapshot('1.0.0', 80)), file)).toEqual(oneLine('Cannot write'));
  });
});

describe('halyard diff', () => {
  it('exits 1 on a break, and names the step', async () => {
    expect(await halyard('diff', await running(snapshot('1.0.0', 80)), await running(snapshot('1.1.0', 40)))).toEqual({
      status: 1,
      stdout:
        'Breaking:\n  input boat: name: maxLength went from 80 to 40\n\n' +
        'A major step from 1.0.0 is due. 1.1.0 does not take it; use 2.0.0.\n',
      stderr: '',
    });
  });

  it('exits 0 otherwise', async () => {
    const [before, after] = [await running(snapshot('1.0.0', 40)), await running(snapshot('1.1.0', 80))];
    const { status, stdout } = await halyard('diff', before, after, '--json');
    expect([status, JSON.parse(stdout).step]).toEqual([0, { due: 'minor', next: '1.1.0', made: true }]);
    expect(await halyard('diff', FROZEN, `${FROZEN}/`)).toMatchObject({
      status: 0,
      stdout: 'No changes from 1.0.0 to 1.0.0.\n',
    });
  });
});
