import { Ajv } from 'ajv';
import { isRecord, SNAPSHOT_FORMAT, type Snapshot } from '../../wire/index.js';
import { brief } from './json.js';
import semver from 'semver';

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
const shared = { version: text, rels: mapOf(mapOf(rel)) };
const SNAPSHOT = record({ ...shared, schemas: mapOf(record({ direction, schema: object })), contexts: mapOf(object) });
const INDEX = record({ ...shared, schemas: mapOf(direction), contexts: listOf(text) });

/** A frozen version's `index.json`: the snapshot, with the schemas and contexts left to files of their own. */
export interface Index extends Pick<Snapshot, 'format' | 'version' | 'rels'> {
  schemas: Record<string, 'input' | 'output'>;
  contexts: string[];
}

/** Semver, with nothing around it: the version is a folder's name. */
export const isVersion = (name: string): boolean => /^[\w.+-]+$/.test(name) && semver.valid(name) !== null;

/** `source` is the file or URL to blame. */
export const asSnapshot = (value: unknown, source: string): Snapshot => checked(value, SNAPSHOT, source);
export const asIndex = (value: unknown, source: string): Index => checked(value, INDEX, source);

let ajv: Ajv | undefined;

function checked<T extends Index | Snapshot>(value: unknown, shape: object, source: string): T {
  const damaged = (why: string): Error => new Error(`${source} does not describe a version of an API: ${why}.`);

  // The number comes first, since a later format may have any shape.
  const format = isRecord(value) ? value.format : undefined;
  if (typeof format !== 'number' || !Number.isInteger(format) || format < 1) throw damaged('it has no format number');
  if (format > SNAPSHOT_FORMAT) {
    throw new Error(
      `${source} is in format ${format}, and this release reads up to ${SNAPSHOT_FORMAT}. Upgrade nestjs-halyard.`,
    );
  }

  ajv ??= new Ajv({ meta: false, validateSchema: false });
  if (!ajv.validate<T>(shape, value)) throw damaged(ajv.errorsText(ajv.errors, { dataVar: '#' }));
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
