// A change to what existing declarations give stops every frozen application, unless the generation rises with it.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { JSONSchema, schemaOf, type SchemaOfOptions } from 'nestjs-halyard';
import { canonical, type Role } from '../../libs/schema/versions/canonical.js';
import { GENERATION } from '../../libs/schema/versions/generation.js';
import { withoutWording } from '../../libs/schema/versions/wording.js';
import { CLASSES, CONTROLLERS } from '../support/generation-samples.js';
import { start } from '../support/start.js';

const RECORD = 'test/server/generation.json';
const WAYS: SchemaOfOptions[] = [
  { direction: 'input' },
  { direction: 'input', validation: {} },
  { direction: 'output' },
];

const digestOf = (value: unknown, role: Role) =>
  createHash('sha256').update(canonical(value, role)).digest('hex').slice(0, 12);

let snapshot: any;
beforeAll(async () => {
  const { get } = await start('express', { controllers: CONTROLLERS, hal: { formats: ['json-ld', 'json-api'] } });
  snapshot = (await get('/schemas/1.0.0/_snapshot.json')).json;
});

it('gives what is on record for its generation', () => {
  const digests = (kind: string, all: object, digest: (value: any) => string) =>
    Object.entries(all).map(([name, value]) => [`${kind} ${name}`, digest(value)]);
  const today = Object.fromEntries([
    ...digests('class', CLASSES, (dto) =>
      digestOf(
        WAYS.map((way) => schemaOf(dto, way)),
        'schema-list',
      ),
    ),
    ...digests('schema', snapshot.schemas, ({ schema }) => digestOf(schema, 'schema')),
    ...digests('context', snapshot.contexts, (context) => digestOf(context, 'data')),
  ]);

  let record = JSON.parse(readFileSync(RECORD, 'utf8'));
  // Within a generation the record only grows, so recording cannot hide a change.
  if (process.env.RECORD_GENERATION) {
    const kept = record.generation === GENERATION ? record : undefined;
    record = { generation: GENERATION, rels: record.rels ?? snapshot.rels, digests: { ...today, ...kept?.digests } };
    writeFileSync(RECORD, `${JSON.stringify(record, null, 2)}\n`);
  }

  // No generation excuses a change of rels.
  expect(snapshot.rels).toMatchObject(record.rels);
  const todo = (what: string, names: string[]) => (names.length > 0 ? [`${what}: ${names.join(', ')}`] : []);
  const recorded = record.generation === GENERATION ? record.digests : {};
  expect([
    ...todo(
      'Undo the change, or raise GENERATION. These differ',
      Object.keys(recorded).filter((name) => today[name] !== recorded[name]),
    ),
    ...todo(
      'Run this test with RECORD_GENERATION=1. These are not on record',
      Object.keys(today).filter((name) => !(name in recorded)),
    ),
  ]).toEqual([]);
});

it('tells every description that it writes into an input from mere wording', () => {
  const descriptionsIn = (schema: object) => JSON.stringify(schema).match(/"description":"(?:[^"\\]|\\.)*"/g) ?? [];
  const inputs = [
    ...Object.values(CLASSES).map((dto) => schemaOf(dto, { direction: 'input' })),
    ...Object.values<any>(snapshot.schemas).flatMap(({ direction, schema }) => (direction === 'input' ? schema : [])),
  ];
  // The names of an enum's members are their author's words.
  const written = inputs.flatMap(descriptionsIn).filter((text) => !text.startsWith('"description":"Values: '));
  expect(new Set(written).size).toBeGreaterThan(20);
  expect(inputs.map(withoutWording).flatMap(descriptionsIn)).toEqual(written);
});

it("lets an author's words change nothing else in a schema", () => {
  const rulesOf = (dto) => WAYS.map((way) => withoutWording(schemaOf(dto, way)));
  for (const [name, dto] of Object.entries(CLASSES)) {
    if (!Reflect.hasOwnMetadata('design:type', dto.prototype, 'value') || name === 'tightened') continue;
    class Worded extends (dto as any) {
      @JSONSchema({ title: 'Line', description: 'Any line.', examples: ['sheet'] }) declare value: any;
    }
    Reflect.deleteMetadata('design:type', Worded.prototype, 'value');
    expect([name, rulesOf(Worded)]).toEqual([name, rulesOf(dto)]);
  }
});
