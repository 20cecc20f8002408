import type { Ajv, ErrorObject } from 'ajv';
import { ajv, semver } from '../../on-demand/index.cjs';
import { isRecord, SNAPSHOT_FORMAT, type Snapshot } from '../../wire/index.js';
import { brief } from './json.js';
import { FOLDER_FORMAT } from './layout.js';

const text = { type: 'string' };
const object = { type: 'object' };
const direction = { enum: ['input', 'output'] };
const mapOf = (value: object): object => ({ type: 'object', additionalProperties: value });
const listOf = (items: object): object => ({ type: 'array', items });
const record = (required: object, optional?: object): object => ({
  type: 'object',
  required: Object.keys(required),
  properties: { ...required, ...optional },
});

const rel = record(
  { method: text },
  { body: text, query: text, target: text, content_types: listOf(text), many: { type: 'boolean' } },
);
const counts = mapOf(record({ read: { type: 'integer' }, unread: { type: 'integer' }, presence: { type: 'boolean' } }));
const readability = record({ input: counts, output: counts });
const shared = { version: text, rels: mapOf(mapOf(rel)) };
const generation = { type: 'integer', minimum: 1 };
const index = { ...shared, schemas: mapOf(direction), contexts: listOf(text) };

/** The shape of each format, by its number. */
type Shapes = Record<number, object>;

const SNAPSHOTS: Shapes = {
  [SNAPSHOT_FORMAT]: record(
    { ...shared, schemas: mapOf(record({ direction, schema: object })), contexts: mapOf(object) },
    { generation, readability },
  ),
};
const INDEXES: Shapes = { 1: record(index), [FOLDER_FORMAT]: record({ ...index, generation }, { readability }) };

/** A frozen version's `index.json`: the snapshot, with the schemas and contexts left to files of their own. */
export interface Index extends Pick<Snapshot, 'format' | 'generation' | 'version' | 'rels' | 'readability'> {
  schemas: Record<string, 'input' | 'output'>;
  contexts: string[];
}

/** Semver, with nothing around it: the version is a folder's name. */
export const isVersion = (name: string): boolean => /^[\w.+-]+$/.test(name) && semver().valid(name) !== null;

/** `source` is the file or URL to blame. */
export const asSnapshot = (value: unknown, source: string): Snapshot => checked(value, SNAPSHOTS, source);
export const asIndex = (value: unknown, source: string): Index =>
  checked(value, INDEXES, source, ' Restore it from version control.');

function faultOf({ instancePath, keyword, message, schema, data }: ErrorObject): string {
  const rule = keyword === 'enum' ? `must be ${(schema as string[]).map(brief).join(' or ')}` : message;
  return `#${instancePath} ${rule}${keyword === 'required' ? '' : `, not ${brief(data)}`}`;
}

let judge: Ajv | undefined;

function checked<T extends Index | Snapshot>(value: unknown, shapes: Shapes, source: string, fix = ''): T {
  const damaged = (why: string): Error => new Error(`${source} does not describe a version of an API: ${why}.${fix}`);

  // The number comes first, since a later format may have any shape.
  const format = isRecord(value) ? value.format : undefined;
  if (typeof format !== 'number' || !Number.isInteger(format) || format < 1) {
    throw damaged(`it has no format number${format === undefined ? '' : `, but ${brief(format)}`}`);
  }
  const shape = shapes[format];
  if (!shape) {
    const latest = Object.keys(shapes).at(-1);
    throw new Error(
      `${source} is in format ${format}, and this release reads up to ${latest}. Upgrade nestjs-halyard.`,
    );
  }

  judge ??= new (ajv().Ajv)({ meta: false, validateSchema: false, verbose: true });
  if (!judge.validate<T>(shape, value)) throw damaged(faultOf(judge.errors![0]));
  if (!isVersion(value.version)) throw damaged(`its version, ${brief(value.version)}, is not semver`);

  for (const [kind, rels] of Object.entries(value.rels)) {
    for (const [name, { body, query, target }] of Object.entries(rels)) {
      const unknown = [body, query, target].find((each) => each !== undefined && !Object.hasOwn(value.schemas, each));
      if (unknown !== undefined)
        throw damaged(`rel ${name} of ${kind} needs the schema ${brief(unknown)}, which it lacks`);
    }
  }
  return value;
}
