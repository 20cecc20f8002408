import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { contradictions } from './contradictions.js';
import { freezeVersion, readFrozenVersion, readFrozenVersions } from './index.js';

const FIXTURE = 'libs/schema/versions/fixtures/format-1';
const FORMAT_2 = 'libs/schema/versions/fixtures/format-2';

const notes = (): any => ({
  format: 1,
  version: '1.0.0',
  schemas: {
    note: {
      direction: 'output',
      schema: {
        type: 'object',
        properties: { id: { type: 'integer' }, text: { type: 'string' } },
        required: ['id', 'text'],
      },
    },
    résumé: {
      direction: 'input',
      schema: {
        title: 'Résumé',
        type: 'object',
        properties: { text: { type: 'string', maxLength: 80 } },
        additionalProperties: false,
      },
    },
  },
  rels: {
    note: {
      self: { method: 'GET', target: 'note' },
      update: {
        method: 'PUT',
        body: 'résumé',
        target: 'note',
        content_types: ['application/json', 'application/hal+json'],
      },
    },
  },
  contexts: { note: { '@context': { text: 'https://schema.org/text' } } },
});

let scratch: string;
let folder: string;
beforeEach(() => {
  scratch = mkdtempSync(join(tmpdir(), 'halyard-'));
  folder = join(scratch, 'frozen');
});
afterEach(() => rmSync(scratch, { recursive: true }));

const at = (file) => join(folder, '1.0.0', file);
const edit = (file, change) => writeFileSync(at(file), change(readFileSync(at(file), 'utf8')));

describe('reading frozen versions', () => {
  beforeEach(() => cpSync(FIXTURE, folder, { recursive: true }));

  it('opens format 1', () => expect(readFrozenVersions(FIXTURE)).toStrictEqual([notes()]));

  it('opens format 2', () => expect(readFrozenVersions(FORMAT_2)).toEqual([{ ...notes(), generation: 3 }]));

  it('takes no generation from format 1', () => {
    edit('index.json', (text) => text.replace('"format": 1', '"format": 1, "generation": 3'));
    expect(readFrozenVersions(folder)).toEqual([notes()]);
  });

  const asFormat2 = (more) => () => edit('index.json', (text) => text.replace('"format": 1', `"format": 2${more}`));

  it.each([
    ['a byte order mark', (text) => `\uFEFF${text}`],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['other formatting', (text) => JSON.stringify(JSON.parse(text), null, '\t')],
  ])('does not mind %s', (_, change) => {
    for (const file of ['index.json', 'schemas/note.json', 'contexts/note.jsonld']) edit(file, change);
    expect(readFrozenVersions(folder)).toEqual([notes()]);
  });

  it('passes over stray files, and what a killed freeze left', () => {
    for (const file of ['../.DS_Store', '../README.md', 'schemas/note.json.orig']) writeFileSync(at(file), '?');
    mkdirSync(join(folder, 'notes'));
    cpSync(at(''), join(folder, '.freezing-1'), { recursive: true });
    expect(readFrozenVersions(folder)).toEqual([notes()]);
  });

  it.each([
    ['a newer format', () => writeFileSync(at('index.json'), '{"format":3}'), /format 3.*up to 2.*Upgrade/],
    ['format 2 with no generation', asFormat2(''), /index\.json.*'generation'/],
    ['a generation of 0', asFormat2(', "generation": 0'), /generation must be >= 1/],
    ['a generation in quotes', asFormat2(', "generation": "1"'), /generation must be integer, not "1"/],
    ['a format in quotes', () => edit('index.json', (text) => text.replace('1,', '"1",')), /no format number, but "1"/],
    [
      'a mistyped direction',
      () => edit('index.json', (text) => text.replace('"output"', '"Output"')),
      /note must be "input" or "output", not "Output"\. Restore it/,
    ],
    ['no index', () => rmSync(at('index.json')), /index\.json is missing/],
    ['a missing schema', () => rmSync(at('schemas/note.json')), /note\.json is missing/],
    ['a truncated file', () => edit('schemas/note.json', (text) => text.slice(0, 30)), /note\.json cannot be read/],
    ['an empty file', () => edit('contexts/note.jsonld', () => ''), /note\.jsonld cannot be read/],
    ['a merge conflict', () => edit('index.json', (text) => `<<<<<<<\n${text}`), /index\.json cannot be read/],
    ['Latin-1', () => edit('index.json', (text) => Buffer.from(text, 'latin1')), /index\.json cannot be read/],
    ['a schema that is none', () => edit('schemas/note.json', () => 'null'), /does not hold a JSON object/],
    ['a rel with no method', () => edit('index.json', (text) => text.replace('method', 'x')), /note\/self.*'method'/],
    ['an unlisted schema', () => edit('index.json', (text) => text.replace('"note": "output",', '')), /"note", which/],
    ['another version', () => renameSync(at(''), join(folder, '1.1.0')), /1\.1\.0 holds version 1\.0\.0/],
    ['a renamed folder', () => renameSync(at(''), join(folder, 'old')), /old holds version 1\.0\.0/],
    ['no folder', () => rmSync(folder, { recursive: true }), /frozen does not exist/],
  ])('explains %s in one line', (_, damage, message) => {
    damage();
    expect(() => readFrozenVersions(folder)).toThrow(message);
    expect(() => readFrozenVersions(folder)).toThrow(/^.*$/);
  });

  it('tells one version from the folder of all', () => {
    expect(() => readFrozenVersions(at(''))).toThrow(/the folder above/);
    expect(() => readFrozenVersion(folder)).toThrow(/Name one of them, such as .*1\.0\.0/);
  });

  it('finds none in an empty folder', () => {
    rmSync(at(''), { recursive: true });
    expect(readFrozenVersions(folder)).toEqual([]);
  });
});

describe('freezing', () => {
  it("writes the files of format 2, with the snapshot's generation", () => {
    freezeVersion({ ...notes(), generation: 3 }, folder);
    const contents = (parent) =>
      readdirSync(parent, { recursive: true, encoding: 'utf8' })
        .filter((file) => /\.json(ld)?$/.test(file))
        .sort()
        .map((file) => [file, JSON.parse(readFileSync(join(parent, file), 'utf8'))]);
    expect(contents(folder)).toEqual(contents(FORMAT_2));
  });

  it('leaves a folder of format 1 as it is', () => {
    cpSync(FIXTURE, folder, { recursive: true });
    expect(freezeVersion({ ...notes(), generation: 2 }, folder)).toMatchObject({ outcome: 'unchanged', generation: 1 });
    expect(readFileSync(at('index.json'))).toEqual(readFileSync(join(FIXTURE, '1.0.0/index.json')));
  });

  it('writes a version once', () => {
    expect(freezeVersion(notes(), folder).outcome).toBe('frozen');
    expect(freezeVersion(notes(), folder).outcome).toBe('unchanged');
    expect(freezeVersion({ ...notes(), contexts: {} }, folder)).toMatchObject({
      outcome: 'refused',
      contradictions: ['context note was removed'],
    });
    expect(readFrozenVersions(folder)).toEqual([{ ...notes(), generation: 1 }]);
  });

  it('keeps versions in semver order', () => {
    for (const version of ['1.10.0', '1.9.0', '1.10.0-rc.1']) freezeVersion({ ...notes(), version }, folder);
    expect(readFrozenVersions(folder).map(({ version }) => version)).toEqual(['1.9.0', '1.10.0-rc.1', '1.10.0']);
  });

  const named = (...names) => ({
    ...notes(),
    rels: {},
    schemas: Object.fromEntries(names.map((name) => [name, { direction: 'input', schema: { title: name } }])),
  });

  it('keeps any name inside the folder, under a portable file name', () => {
    const snapshot = named('../../../out', '..\\out', 'C:out', '..', 'aux', '%2e.', '__proto__', 'a\0b');
    freezeVersion(snapshot, folder);
    expect(readdirSync(scratch)).toEqual(['frozen']);
    expect(readdirSync(at('schemas'))).toHaveLength(8);
    expect(readdirSync(at('schemas'))).toContain('%61ux.json');
    expect(contradictions(readFrozenVersions(folder)[0], snapshot)).toEqual([]);
  });

  it.each(['../1.0.0', '1.0.0/..', '1.0.0\n', '', 'latest'])('refuses the version %j', (version) => {
    expect(() => freezeVersion({ ...notes(), version }, folder)).toThrow(/is not semver/);
    expect(readdirSync(scratch)).toEqual([]);
  });

  it('refuses names that differ only in case', () => {
    expect(() => freezeVersion(named('note', 'Note'), folder)).toThrow(/one file on macOS/);
  });

  it('leaves nothing behind when it fails halfway', () => {
    expect(() => freezeVersion(named('a', 'z'.repeat(300)), folder)).toThrow(/Cannot write/);
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe('contradictions', () => {
  const after = (change) => {
    const snapshot = notes();
    change(snapshot, snapshot.schemas.note.schema);
    return snapshot;
  };

  it('ignores the order of keys and of sets, and undefined members', () => {
    const current = after((snapshot, note) => {
      note.required.reverse();
      note.properties = { text: note.properties.text, id: note.properties.id };
      snapshot.rels.note.update.content_types.reverse();
      snapshot.rels.note.self.body = undefined;
    });
    expect(contradictions(notes(), current)).toEqual([]);
  });

  it.each([
    ['schema note: #/title was added: "Note"', (_, note) => (note.title = 'Note')],
    ['schema note: #/required lost ["text"]', (_, note) => note.required.pop()],
    ['schema note: #/properties/id was removed', (_, note) => delete note.properties.id],
    ['schema constructor was added', ({ schemas }) => (schemas.constructor = schemas.note)],
    ['rel update of note: #/method was "PUT", and is now "PATCH"', ({ rels }) => (rels.note.update.method = 'PATCH')],
    ['rel notes of root was added', ({ rels }) => (rels.root = { notes: { method: 'GET' } })],
    ['context note: #/@context/text was removed', ({ contexts }) => delete contexts.note['@context'].text],
  ])('says: %s', (line, change) => expect(contradictions(notes(), after(change))).toEqual([line]));

  it('minds the order of data that only looks like a set', () => {
    const [one, other] = [
      [1, 2],
      [2, 1],
    ].map((list) => after((_, note) => (note.default = { enum: list })));
    expect(contradictions(one, other)).toEqual(['schema note: #/default/enum was [1,2], and is now [2,1]']);
  });

  it('points into the alternative that changed', () => {
    const one = after((_, note) => (note.anyOf = [{ minProperties: 1 }, { maxProperties: 5 }]));
    const other = after((_, note) => (note.anyOf = [{ maxProperties: 6 }, { minProperties: 1 }]));
    expect(contradictions(one, other)).toEqual(['schema note: #/anyOf/1/maxProperties was 5, and is now 6']);
  });
});
